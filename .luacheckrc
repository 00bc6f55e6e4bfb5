std = "max"
max_line_length = false -- StyLua sees to it
files["tests/**/*_spec.lua"] = { std = "+busted" }
files["tests"] = { read_globals = { "host" } }
files["examples/love"] = { globals = { "love" } }
files["tests/love"] = { globals = { "love" } }
files["bindings/meta"] = { unused_args = false }
