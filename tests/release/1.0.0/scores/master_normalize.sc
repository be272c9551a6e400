master { rate 8000  bits float  peaks normalize -1db  echo(time 20ms) }
echo 50%  c:8
