// Verifies. With `a[i] := 0` changed to `a[i] := i`, an invariant is not maintained.
var a: [int]int;
procedure Clear(n: int) modifies a;
  requires n >= 0;
  ensures (forall k: int :: 0 <= k && k < n ==> a[k] == 0);
{
  var i: int;
  i := 0;
  while (i < n)
    invariant 0 <= i && i <= n;
    invariant (forall k: int :: 0 <= k && k < i ==> a[k] == 0);
  {
    a[i] := 0;
    i := i + 1;
  }
}
