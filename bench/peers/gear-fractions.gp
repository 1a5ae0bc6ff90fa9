\\ The coefficients of (1 - 4z/3 + z^2/3)^(1/3) by their three-term recurrence, in rationals. Best of five runs.
table(a, count) = {
  my(g = vector(count));
  g[1] = 1;
  g[2] = -4*a/3;
  for(j = 2, count - 1, g[j + 1] = (4*(j - 1 - a)*g[j] - (j - 2 - 2*a)*g[j - 1])/(3*j));
  g
};
best = oo;
for(run = 1, 5, start = getwalltime(); g = table(1/3, 4096); best = min(best, getwalltime() - start));
print("{\"milliseconds\": ", best, ", \"last\": \"", g[4096], "\"}");
quit
