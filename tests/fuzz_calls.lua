-- Usage: lua_host tests/fuzz_calls.lua SECONDS [FIRST_SEED]
local fuzz = require "support.fuzz"
local deadline, first, calls = host.now() + tonumber(arg[1]), tonumber(arg[2]) or 1000, 1500
local seed = first
repeat
  local began = host.now()
  fuzz(seed, calls)
  if host.now() - began > 20 then print(("seed %d took %.0f s"):format(seed, host.now() - began)) end
  seed = seed + 1
until host.now() > deadline
print(("%d calls in %d worlds, no fault"):format((seed - first) * calls, seed - first))
