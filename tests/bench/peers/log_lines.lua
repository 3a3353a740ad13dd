-- The twin of ../untuned/log_lines.mochi.
local totals, statuses = {}, { "ok", "moved", "missing", "failed" }
for i = 0, io.read("*n") - 1 do
  local parts = {}
  for part in ("%d /page/%d %s %d"):format(i, i % 977, statuses[i * i % 7 % 4 + 1], i % 5000):gmatch("[^ ]+") do
    parts[#parts + 1] = part
  end
  totals[parts[3]] = (totals[parts[3]] or 0) + tonumber(parts[4]) + #parts[2]
end
for _, status in ipairs(statuses) do print(totals[status] or 0) end
