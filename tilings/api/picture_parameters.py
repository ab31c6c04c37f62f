"""What the parameters of a picture mean, for the schema."""

from searchcore.drawing import MAX_OUTLINE_LEVELS, PALETTES

STYLE = {
    "colour": "Colour the tiles by prototile, rotation, reflection or supertile.",
    "arrows": "on or off; by default where they are large enough to see.",
    "outlines": "on to draw the supertiles.",
    "outline_levels": f"How many levels of supertiles are outlined, from 1 to {MAX_OUTLINE_LEVELS}.",
    "join": "on to leave out the edges between halves, or the letters of the kinds to leave out, such as a,d.",
    "size": "The width of a drawing, such as 30cm.",
    "title": "The title of the file.",
    "palette": f"Colours such as #264653,#2a9d8f, or one of {', '.join(PALETTES)}.",
    "background": "The colour behind the tiles; by default transparent.",
    "line": "The width of the lines, such as 0.3mm or 1px; or none.",
    "line_colour": "The colour of the lines.",
    "lines_only": "on to leave the tiles unfilled.",
    "ancestor": "Colour and outline each tile's ancestor so many levels up.",
    "sheet": "Split a PDF, or lay loose tiles, over sheets such as A4.",
    "kerf": "The width of a cut, such as 0.2mm.",
    "merge": "on to merge the slivers of a cutting file into their neighbours.",
    "sliver": "The width below which a piece is a sliver; by default a third of the narrowest tile.",
    "loose": "Lay out single tiles: so many of every shape, or of each, as in 20,12; or on, for those of the patch.",
}
FRAME = {
    "fill": "A frame to cover, such as 60x40cm, A3 landscape, 1920x1080px or disc 30cm.",
    "edge": "In a frame or on loose tiles, the length of the shortest edge that is drawn, such as 2cm.",
    "tiles": "Instead of the edge, about how many tiles the frame has; or all, to fit the whole patch into it.",
    "trim": "Tiles across the frame are cut, kept whole, or left out: cut, whole or inside.",
    "move": "Move the frame to the right and up, such as 5cm,-2cm.",
    "turn": "Turn the tiling anticlockwise in the frame, by so many degrees.",
    "centre": "middle, or star to centre the frame on the most symmetric vertex star.",
}
