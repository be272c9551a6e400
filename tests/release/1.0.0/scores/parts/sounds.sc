instrument reed { wave pulse(width 30%)  attack 10ms }
