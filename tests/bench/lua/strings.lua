-- `text = text .. part` would copy the text each time, so this is how Lua is written.
local parts = {}
for i = 1, 2000000 do parts[i] = (i - 1) .. "," end
print(#table.concat(parts))
