local m = {}
for i = 0, 2000000 - 1 do m[i * 7919] = i end
local total = 0
for _, v in pairs(m) do total = total + v end
print(total)
