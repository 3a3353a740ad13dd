local xs = {}
for i = 1, 10000000 do xs[i] = i - 1 end
local total = 0
for i = 1, #xs do total = total + xs[i] end
print(total)
