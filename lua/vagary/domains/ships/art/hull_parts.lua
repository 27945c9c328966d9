-- The built-in cockpits and bodies, as their right halves. See painter.lua for the notation.
return {
  C00 = [[
    hull round side 1,0 3,6 5,14 5,22
    trim paint side 3,0 3,5
    mark paint box 3,17 5,19
    glass dome oval 0,13 2,5]],
  C01 = [[
    trim wing poly 3,16 10,23 10,26 3,24
    hull round side 1,0 2,8 4,16 5,22 5,28
    mark paint box 0,4 3,7
    hull seam box 0,10 4,11
    glass dome side 1,14 2,16 2,21 1,23]],
  C02 = [[
    hull round side 2,0 5,2 7,6 7,15
    trim plate poly 5,7 8,7 8,13 5,15
    glass dome side 2,3 4,5 4,8 3,9
    metal vents box 0,11 3,15]],
  C03 = [[
    metal ribs box 0,10 5,20
    hull plate poly 4,0 6,0 9,8 9,18 7,22 4,22
    mark paint box 4,5 9,8
    trim round side 1,8 3,11 4,16 4,22
    glass dome oval 0,15 2,4]],
  C04 = [[
    hull round side 1,0 3,4 3,12
    mark paint box 0,0 3,2
    glass dome box 0,5 1,9]],
  C05 = [[
    hull plate side 2,0 9,14 9,18 7,20
    mark paint poly 4,8 9,17 9,20 4,12
    trim round side 1,3 3,9 3,20
    glass dome side 1,9 2,11 2,15 1,16]],
  C06 = [[
    metal ribs box 0,10 5,17
    hull round oval 0,8 8,8
    trim paint box 6,0 9,16
    trim round oval 0,7 5,5
    glass dome oval 0,7 4,4
    hull plate box 0,15 5,18]],
  C07 = [[
    metal round box 6,1 8,8
    hull plate side 3,2 5,5 10,7 11,9 11,13 7,17
    mark paint box 8,6 10,17
    trim round side 2,0 4,3 4,17
    glass dome side 2,4 3,5 3,8
    glow lamp box 0,12 1,15]],
  C08 = [[
    hull plate poly 2,14 5,12 7,18 7,32 2,32
    metal vents box 4,22 6,29
    trim round side 1,0 3,10 3,32
    hull paint box 0,0 3,8
    mark paint box 0,9 3,10
    glass dome oval 0,20 2,6]],
  C09 = [[
    hull round side 2,0 4,3 5,8 5,15
    mark paint box 0,11 5,13
    glass dome side 1,3 3,6 3,9]],

  B00 = [[
    hull round box 0,0 3,10
    mark paint box 0,2 3,4
    hull seam box 0,7 3,8]],
  B01 = [[
    hull round side 3,0 4,2 4,16 3,18
    trim paint box 0,3 4,6
    metal vents box 0,10 2,15]],
  B02 = [[
    metal ribs box 0,0 3,14
    hull plate poly 2,2 4,2 5,3 5,11 4,12 2,12
    glow lamp box 0,4 1,10]],
  B03 = [[
    hull round box 0,0 5,14
    hull seam box 0,10 5,11
    trim round side 1,0 2,1 2,7 1,9]],
  B04 = [[
    hull round side 5,0 7,3 7,15 5,18
    mark paint box 5,4 7,6
    metal round oval 0,9 4,4
    glow lamp oval 0,9 2,2]],
  B05 = [[
    metal round box 0,0 5,20
    hull plate poly 4,2 7,2 9,5 9,17 7,20 4,20
    metal vents box 6,11 8,17
    trim round box 0,0 3,20
    mark paint box 0,3 3,5
    hull seam box 0,14 3,15]],
  B06 = [[
    hull plate side 5,0 10,6 10,16 7,19
    mark paint poly 5,4 10,10 10,12 5,6
    hull round box 0,0 4,19
    trim paint box 0,0 2,19
    metal vents box 0,11 2,17]],
  B07 = [[
    hull round box 0,0 7,10
    trim plate box 5,1 8,9
    metal vents box 0,2 3,8]],
  B08 = [[
    hull round side 7,0 7,10 5,16
    trim paint poly 0,7 7,1 7,4 0,10
    glow lamp box 0,12 1,14]],
  B09 = [[
    metal ribs box 0,0 5,22
    trim round poly 5,3 6,1 9,1 10,3 10,19 9,21 6,21 5,19
    mark paint box 5,5 10,7
    hull seam box 5,16 10,17
    hull round side 3,0 3,22
    glow lamp box 0,7 1,15]],
  B10 = [[
    hull round side 3,0 5,6 5,18
    mark paint box 0,0 1,9
    hull seam box 0,9 5,10
    trim plate box 0,12 3,16]],
  B11 = [[
    hull plate side 7,0 12,3 12,15 7,20
    metal vents box 8,6 11,13
    hull round box 0,0 6,20
    hull seam box 0,16 6,17
    trim plate side 2,2 4,4 4,11 2,13
    glass dome box 0,5 2,9]],
  B12 = [[
    hull plate side 5,0 7,1 14,10 14,22 10,24 7,24
    trim paint poly 7,0 15,10 15,14 7,4
    metal vents box 8,14 12,21
    hull round box 0,0 5,24
    mark paint box 0,2 5,4
    metal round side 2,8 3,9 3,19 2,20
    glow lamp box 0,10 1,18]],
  B13 = [[
    metal ribs box 7,0 11,8
    hull plate poly 4,6 13,4 13,17 8,22 4,22
    mark paint poly 4,17 13,11 13,13 4,19
    trim round side 5,0 6,2 6,16 5,22
    hull paint box 0,0 2,22
    hull seam box 0,12 6,13]],
}
