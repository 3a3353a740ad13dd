// The twin of ../untuned/wildcards.mochi.
function fits(pattern, p, name, n) {
  if (p === pattern.length) return n === name.length;
  if (pattern[p] === "*") return fits(pattern, p + 1, name, n) || (n < name.length && fits(pattern, p, name, n + 1));
  return n < name.length && (pattern[p] === "?" || pattern[p] === name[n]) && fits(pattern, p + 1, name, n + 1);
}

const count = Number(require("fs").readFileSync(0, "utf8"));
let hits = 0;
for (let i = 0; i < count; i++) {
  const name = "report-" + i * 7919 + ".txt";
  for (const pattern of ["*1*2*.txt", "report-??7*", "*-*9?.t*t", "*0*0*0*"]) hits += fits(pattern, 0, name, 0) ? 1 : 0;
}
console.log(String(hits));
