---@meta
-- All that a workbench needs of the program that it is in. That program calls `handle`, `update` and `draw` of a Bench.

---@class workbench.Host
---@field pen userdata a Pen of workbench.h, which draws all but text
---@field size fun(): number, number, number the width and height in points, and the pixels to a point
---@field clear fun(color: integer)
---@field text fun(x: number, y: number, line: string, color: integer, is_accent: boolean?) in points, a character to a cell. An accent is centered in its cell, or left out if the font lacks it
---@field now fun(): number seconds
---@field set_title fun(title: string)
---@field on_fault? fun(fault: steer.Fault): boolean whether it is worth telling; it may add to the reason

--- Names are SDL's, in lower case; those of the buttons are mouse1 to mouse4, and those of the wheel `in` and `out`.
---@alias workbench.Event "down"|"repeat"|"up"|"move"|"wheel"
