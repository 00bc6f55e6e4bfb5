-- Prints the hash of the scene with everything in it.
local everything = require "support.everything"
print(everything.run(everything.new(), everything.TICKS))
