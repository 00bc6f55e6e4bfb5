-- Usage: lua_host tests/fuzz_saved_games.lua SECONDS [FIRST_SEED]
local fuzz = require "support.fuzz_saved_games"
local deadline, seed = host.now() + tonumber(arg[1]), tonumber(arg[2]) or os.time() % 1000000
local all_loaded, all_refused = 0, 0
print("saved games, from seed " .. seed)
io.stdout:flush() -- a crash must not lose it
repeat
  local loaded, refused = fuzz(seed, 1000)
  all_loaded, all_refused, seed = all_loaded + loaded, all_refused + refused, seed + 1
until host.now() > deadline
print(("%d loaded, %d refused, no fault"):format(all_loaded, all_refused))
