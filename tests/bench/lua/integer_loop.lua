local total = 0
for i = 0, 50000000 - 1 do total = total + i * 3 % 7 end
print(total)
