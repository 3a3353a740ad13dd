// The twin of ../untuned/log_lines.mochi.
const n = Number(require("fs").readFileSync(0, "utf8"));
const totals = new Map(), statuses = ["ok", "moved", "missing", "failed"];
for (let i = 0; i < n; i++) {
  const parts = `${i} /page/${i % 977} ${statuses[((i * i) % 7) % 4]} ${i % 5000}`.split(" ");
  totals.set(parts[2], (totals.get(parts[2]) ?? 0) + Number(parts[3]) + parts[1].length);
}
for (const status of statuses) console.log(String(totals.get(status) ?? 0));
