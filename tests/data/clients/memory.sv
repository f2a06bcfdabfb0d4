// A memory returns what was last written at an address. Passes; with -DBUG, BMC fails.
module top(input clk, input write, input [3:0] address, input [7:0] data);
  reg [7:0] cells [0:15];
  reg known = 0;
  reg [3:0] last_address;
  reg [7:0] last_data;
  always @(posedge clk) begin
`ifdef BUG
    cells[address] <= data;
`else
    if (write) cells[address] <= data;
`endif
    if (write) {known, last_address, last_data} <= {1'b1, address, data};
  end
  always @* if (known) assert (cells[last_address] == last_data);
endmodule
