-- The twin of ../untuned/events.mochi.
local heap, count = {}, 0

local function schedule(event)
  count = count + 1
  local at = count
  while at > 1 and heap[math.floor(at / 2)].time > event.time do
    heap[at] = heap[math.floor(at / 2)]
    at = math.floor(at / 2)
  end
  heap[at] = event
end

local function earliest()
  local top, last, at = heap[1], heap[count], 1
  count = count - 1
  while 2 * at <= count do
    local child = 2 * at
    if child < count and heap[child + 1].time < heap[child].time then child = child + 1 end
    if heap[child].time >= last.time then break end
    heap[at], at = heap[child], child
  end
  heap[at] = last
  return top
end

for source = 0, 4999 do schedule({ time = source * 7 % 1000, source = source }) end
local seed, check = 1, 0
for _ = 1, io.read("*n") do
  local event = earliest()
  seed = seed * 48271 % 2147483647
  check = (check + event.time * event.source) % 1000003
  schedule({ time = event.time + seed % 10000, source = event.source })
end
print(check)
