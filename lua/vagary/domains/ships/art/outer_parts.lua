-- The built-in connectors, whole and reaching right, and the right halves of the thrusters and
-- weapons. See painter.lua for the notation.
return {
  N00 = [[
    metal wing box 0,1 6,7
    hull wing box 1,0 4,8]],
  N01 = [[
    hull wing poly 0,0 12,4 12,12 0,12
    mark paint box 7,0 9,12
    hull seam box 0,9 12,10]],
  N02 = [[
    hull wing poly 0,0 20,20 20,27 0,15
    trim paint poly 0,0 20,20 20,23 0,3
    mark paint box 15,0 17,27
    hull seam poly 0,11 14,20 14,21 0,12
    metal vents box 2,7 5,11]],
  N03 = [[
    hull wing poly 0,10 18,0 18,7 8,19 0,23
    mark paint box 12,0 15,20
    trim wing poly 0,12 8,8 8,13 0,18]],
  N04 = [[
    metal wing box 0,1 10,4
    metal wing box 0,8 10,11
    hull plate box 3,0 7,12
    glow lamp box 4,4 6,8]],
  N05 = [[
    metal wing poly 0,14 15,18 15,21 0,19
    hull wing poly 0,0 4,2 24,14 24,20 0,16
    mark paint poly 17,0 20,0 20,22 17,22
    hull seam box 12,0 13,18
    trim wing poly 0,4 9,9 9,13 0,12]],
  N06 = [[
    hull wing poly 0,0 8,8 8,16 0,12
    trim paint poly 0,0 8,8 8,11 0,3]],
  N07 = [[
    hull wing poly 0,4 8,0 8,8 0,14
    trim paint box 3,0 5,14]],
  N08 = [[
    hull wing poly 0,0 6,3 14,13 17,26 17,31 14,29 9,19 0,13
    mark paint poly 0,26 18,17 18,20 0,29
    trim paint poly 0,30 18,21 18,32 0,32
    glow lamp poly 3,6 9,11 9,13 3,8]],
  N09 = [[
    hull wing poly 0,16 8,13 13,2 16,0 16,6 14,18 7,26 0,28
    trim paint poly 0,0 17,0 17,11 0,3
    mark paint poly 0,4 17,12 17,14 0,6
    metal vents box 3,19 7,24]],
  N10 = [[
    hull wing poly 0,0 14,7 14,15 0,15
    hull seam box 0,11 12,12
    mark paint poly 4,0 6,0 6,11 4,11
    trim round poly 12,3 13,1 14,1 15,3 15,18 12,18]],
  N11 = [[
    hull wing poly 0,0 16,2 16,9 0,11
    metal vents box 3,4 9,8
    trim paint box 11,0 14,11]],
  N12 = [[
    hull wing poly 0,0 14,20 14,26 0,20
    trim paint poly 0,0 14,20 14,24 0,5
    hull seam poly 0,16 10,20 10,21 0,17
    mark paint box 2,11 5,14]],
  N13 = [[
    hull wing poly 0,2 10,7 10,17 0,16
    trim wing poly 7,5 9,3 13,12 13,22 10,19 7,14
    mark paint box 7,9 13,11]],
  N14 = [[
    hull wing poly 0,0 16,12 16,22 0,19
    trim plate poly 0,6 10,13 10,16 0,15
    mark paint box 13,0 15,22
    metal vents box 2,17 9,19]],
  N15 = [[
    hull wing poly 0,8 16,0 16,11 10,18 0,22
    trim paint poly 0,8 16,0 16,3 0,11
    hull seam box 10,6 11,18
    glow lamp poly 2,14 8,11 8,13 2,16]],
  N16 = [[
    metal ribs box 4,12 9,21
    hull wing poly 0,0 6,1 14,7 14,18 0,17
    mark paint poly 0,3 14,10 14,12 0,5
    hull seam box 0,13 14,14]],
  N17 = [[
    metal round box 12,1 14,12
    hull wing poly 0,2 22,13 22,21 12,19 0,19
    trim paint poly 0,2 22,13 22,16 0,5
    hull seam poly 0,15 12,15 22,18 22,19 12,16 0,16
    mark paint box 17,0 19,22
    glow lamp box 3,9 5,12]],

  T00 = [[
    glow flame side 3,7 2,11 1,14
    metal ribs box 0,0 3,6
    hull round box 0,0 3,3]],
  T01 = [[
    glow flame side 4,10 4,13 1,22
    metal round side 3,4 5,9
    hull round side 5,0 5,3 4,5]],
  T02 = [[
    glow flame poly 1,10 6,10 6,13 4,20 3,20 1,13
    metal ribs box 1,3 6,9
    hull plate side 7,0 7,5 5,5 2,3]],
  T03 = [[
    glow flame side 3,14 3,17 1,25
    trim wing poly 3,2 9,9 9,14 3,10
    metal ribs box 0,8 3,13
    hull round side 5,0 5,5 3,10
    mark paint box 0,2 5,4]],
  T04 = [[
    glow flame side 5,11 5,14 1,25
    metal round side 4,5 6,10
    metal seam box 0,8 6,9
    hull round side 7,0 7,4 5,6
    trim paint box 4,0 7,6]],
  T05 = [[
    glow flame side 2,11 2,14 1,18
    metal round box 0,7 2,10
    hull round side 3,0 4,2 4,5 3,8
    trim paint box 0,2 4,4]],
  T06 = [[
    glow flame side 3,12 3,15 1,23
    glow flame poly 5,9 9,9 8,15 6,15
    metal ribs box 5,2 9,8
    metal ribs box 0,4 3,11
    hull plate side 7,0 9,2 9,4 4,4 3,7]],
  T07 = [[
    glow flame side 4,6 3,9 1,13
    metal round side 5,0 5,3 4,5
    mark paint box 0,0 5,2]],
  T08 = [[
    glow flame side 2,12 2,16 1,21
    metal ribs box 0,3 3,11
    hull plate poly 3,0 5,0 7,4 7,13 5,17 4,9
    mark paint box 3,9 8,11
    trim round side 3,0 3,3 2,6]],

  W00 = [[
    metal round box 0,0 1,9
    metal round box 0,1 2,3
    hull round side 2,7 3,9 3,15
    mark paint box 0,11 3,13]],
  W01 = [[
    metal round box 1,0 3,9
    hull round side 4,7 4,14 3,16
    metal vents box 0,10 2,15]],
  W02 = [[
    trim round side 1,0 2,3 2,12
    mark paint box 0,0 2,4
    hull plate side 2,9 3,11 3,18]],
  W03 = [[
    glow lamp box 0,4 1,14
    metal plate poly 2,0 3,0 4,4 4,14 2,14
    hull round side 3,12 5,14 5,21
    trim paint box 0,16 5,18]],
  W04 = [[
    mark round poly 1,2 2,0 3,0 4,2 4,5 1,5
    hull plate side 5,4 5,13
    metal vents box 1,8 4,12]],
  W05 = [[
    metal round box 0,0 1,16
    metal ribs box 0,7 2,16
    hull round side 2,15 3,17 3,25
    glow lamp box 0,19 1,22]],
  W06 = [[
    metal round box 0,0 1,5
    hull round side 2,4 3,5 3,10
    glow lamp box 0,6 1,8]],
  W07 = [[
    metal round box 3,3 5,11
    metal round box 0,0 1,11
    hull round side 4,8 6,11 6,16 5,18
    trim plate side 1,11 2,12 2,16]],
  W08 = [[
    hull plate poly 2,0 4,2 5,6 5,14 3,16 2,16
    trim round box 0,9 3,16
    glow lamp oval 0,5 2,2]],
}
