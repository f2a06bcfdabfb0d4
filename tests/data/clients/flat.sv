// A counter that wraps after LAST. The assertion holds if LAST is below 10.
module top #(parameter LAST = 9) (input clock, input enable);
  reg [3:0] count = 0;
  always @(posedge clock) if (enable) count <= count == LAST ? 0 : count + 1;
  always @* assert (count < 10);
endmodule
