-- The twin of ../untuned/wildcards.mochi.
local STAR, MARK = ("*?"):byte(1, 2)

local function fits(pattern, p, name, n)
  if p > #pattern then return n > #name end
  local wanted = pattern:byte(p)
  if wanted == STAR then return fits(pattern, p + 1, name, n) or (n <= #name and fits(pattern, p, name, n + 1)) end
  return n <= #name and (wanted == MARK or wanted == name:byte(n)) and fits(pattern, p + 1, name, n + 1)
end

local patterns, hits = { "*1*2*.txt", "report-??7*", "*-*9?.t*t", "*0*0*0*" }, 0
for i = 0, io.read("*n") - 1 do
  local name = "report-" .. i * 7919 .. ".txt"
  for _, pattern in ipairs(patterns) do
    if fits(pattern, 1, name, 1) then hits = hits + 1 end
  end
end
print(hits)
