// An echo that dies away through the denormal floats, which the engine flushes to zero.
master { rate 8000  bits float  echo(time 5ms, feedback 40%) }
echo 30%  c:16  r:1s
