local m, key = {}, 1
for i = 0, 1000000 - 1 do
  key = key * 48271 % 2147483647
  m[key] = i
end
local total = 0
for _, v in pairs(m) do total = total + v end
print(total)
