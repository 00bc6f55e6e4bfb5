-- Steer in WebAssembly with SIMD under Node.js, beside native code of the same width.
local files, measure = require "support.files", require "bench.measure"
local program = host.build .. "/web/lua_host.js"
local wasm = { is_built = files.read(program) ~= nil }

-- A page has its optimized code within seconds, which is longer than a sample.
local NODE = "node --no-experimental-fetch --no-liftoff --no-wasm-lazy-compilation " .. files.quoted(program)

-- The commands that run a workload in WebAssembly, if that is built, and natively.
function wasm.commands(name, n)
  if not wasm.is_built then return false, false end
  return measure.steer(name, n, { lua = NODE, simd = "baseline", clock = "wall" }),
    measure.steer(name, n, { simd = "baseline", clock = "wall" })
end

return wasm
