-- How the elements of Tiled's XML answer to the fields of its JSON. A document is a file of either
-- sort in the shape of the JSON. A field that starts with "_" is ours, and is not written as it is.
local schema = {}

--- The types of the fields that are no text.
---@type table<string, "number"|"boolean">
schema.types = {}
for sort, names in pairs {
  number = [[id gid firstgid x y width height tilewidth tileheight rotation offsetx offsety opacity
    margin spacing columns tilecount imagewidth imageheight probability tile tileid duration
    nextlayerid nextobjectid parallaxx parallaxy parallaxoriginx parallaxoriginy compressionlevel
    pixelsize hexsidelength]],
  boolean = [[visible infinite locked repeatx repeaty wrap bold italic underline strikeout kerning
    hflip vflip dflip rotate preferuntransformed]],
} do
  for name in names:gmatch("%S+") do
    schema.types[name] = sort
  end
end

--- The fields that hold other documents, in the order of their elements. One with an `item` is a
--- list of such elements, which may stand inside a `wrapper`.
---@type { [1]: string, item?: string, wrapper?: string }[]
schema.parts = {
  { "editorsettings" },
  { "chunksize" },
  { "export" },
  { "tileoffset" },
  { "grid" },
  { "transformations" },
  { "terrains", item = "terrain", wrapper = "terraintypes" },
  { "tilesets", item = "tileset" },
  { "tiles", item = "tile" },
  { "objectgroup" },
  { "animation", item = "frame", wrapper = "animation" },
  { "wangsets", item = "wangset", wrapper = "wangsets" },
  { "colors", item = "wangcolor" },
  { "wangtiles", item = "wangtile" },
  { "layers", item = "layer" },
  { "objects", item = "object" },
}

--- The type of layer that each element is.
schema.layer_types =
  { layer = "tilelayer", objectgroup = "objectgroup", imagelayer = "imagelayer", group = "group" }

--- The field for each attribute of an image.
schema.image_fields =
  { source = "image", width = "imagewidth", height = "imageheight", trans = "transparentcolor" }

--- The shapes of objects: those that are true or absent, and those that are arrays of points.
schema.marks = { capsule = true, ellipse = true, point = true }
schema.lines = { polygon = true, polyline = true }

return schema
