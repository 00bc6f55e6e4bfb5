std = "max"
max_line_length = false -- StyLua sees to it
exclude_files = { "tests/fixtures/tiled/*.lua", "**/examples/love/field.lua", "examples/love/field.lua" } -- Tiled writes these
files["tests/**/*_spec.lua"] = { std = "+busted" }
files["tests"] = { read_globals = { "host" } }
files["examples/love"] = { globals = { "love" } }
files["bindings/lua/love"] = { globals = { "love" } }
files["tests/love"] = { globals = { "love" } }
files["bindings/meta"] = { unused_args = false }
