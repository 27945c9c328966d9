-- What the release stored.
-- Entries are never removed or changed: a new format gets a new fixture.
-- luacheck: no max string line length
return {
  -- The names that stored files give to classes. Each file, which a release wrote, is a table with
  -- an object under each.
  ["classes-1.vagary"] = [[
    vagary.atlas vagary.clustering vagary.corpus vagary.cppn vagary.grid vagary.heightmap
    vagary.hull vagary.image vagary.individual vagary.legend vagary.level vagary.level_autoencoder
    vagary.level_channels vagary.level_classifier vagary.level_generator vagary.level_outcome
    vagary.level_repairer vagary.network vagary.parts vagary.plot vagary.report vagary.rng
    vagary.schema vagary.ship vagary.sketch vagary.sprite vagary.terrain.candidate
    vagary.terrain.refinement vagary.terrain.sketch vagary.tiled vagary.vector
  ]],
  ["classes-2.vagary"] = [[
    vagary.clustering vagary.individual vagary.legend vagary.level vagary.level_outcome vagary.map
    vagary.plot vagary.report vagary.tiles.legend
  ]],
  -- As sha256sum prints them in tests/.
  checksums = [[
ba940256b177ef806bd5bc4ad6d77c7cbe25599b3f0d2fde2b42c6251c6859fc  fixtures/cppn-1.vagary
851475c2e6a67d3d32b85f0c560a795574c922839b500a8f8f7faec9f20698b9  fixtures/delenox-1.vagary
eeed9560e7187aebfb408b0bab490265616b9cac408f0f15bebd76791ca8c9ea  fixtures/exploration-1.vagary
d387566c30f02a1a3612438b35d838a7b4c7c1fa5c9769207e7037db0ba762c3  fixtures/grid-1.vagary
d57dc2dce54e7570b26d175dcd66eb66b85ea8c0cfc319093e4a3119d059be67  fixtures/heightmap-1.vagary
cb5dfb9b2e3c45b4a20ac22e1e5c0999572bce1a3ce9c3eb453aa471150fdf4a  fixtures/hull-1.vagary
a2bc09eccaaeb513a1e97743ad7952fe2ca08f4659b44b8d3664e5af038ce471  fixtures/individual-1.vagary
889bfd048db72951f80c04dafb22c1a1dee980e3514cf92316e7976715366a29  fixtures/level-1.vagary
047b1d15ce23ce606f4c338e0c5fcbe82d1f27274afc498425b48cbe6b877926  fixtures/level-classifier-1.vagary
b92a79ae2e339b4785964895ed8817cf41f817d1e9ad56977b9079240b4afece  fixtures/level-generator-1.vagary
6e62387837e9f6d62d52e4a6835dddc868f820df9d80a02f128b17555f80ee4f  fixtures/level-model-1.vagary
bd7cfd234d93d6c0f781523f4f8136fcffb0e755eb8da848484c3723983ddb5f  fixtures/level-repairer-1.vagary
3cf6d99341e46f3dc009ae5afb69345398f49c21a4903b3a50704c4b0d2b1a5b  fixtures/level-repairer-2.vagary
40e42f70206814a033f040358be574b36a61aa906ecfe1ee02d251821661761f  fixtures/level-repairer-shapes-2.vagary
f2660ad44ab0af2ffccc3e6661e77e6030ea306cafaf1bcd932d90db48956e9c  fixtures/map-1.vagary
7333d7694e577ff84aa2e862853765f99aa2cce94afb0ed698c13cf6b0b83f58  fixtures/network-1.vagary
00f44b82449bab2500f0f52f88921c302b649d981f571bdc9e877f1d34b4791d  fixtures/results-1.vagary
b60223a9158854dd18212483500b801221b7b49c91f2ae4e5b8f89144dc98c53  fixtures/run-1/checkpoint/journal.vagary
e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855  fixtures/run-1/checkpoint/lock
aa806dea4a2138eaa713c15997ff7e9cdb18643761cb66d818191b096fb32c29  fixtures/run-1/checkpoint/settings.vagary
747358ac03a2177d30276d18add370c528ef9210c84a1a9f44cc08b8a23dbcf6  fixtures/run-1/run.json
d7ac67c0d65ed31a31f9f32264bd9b6420cab790a78e514d6877ee340f937bd5  fixtures/run-2/run.json
b1c54775faf70663e3b18f554c2d99078382d8c8264da3da766b9658b9b2a50f  fixtures/schema-1.vagary
8ef7ced3a6e6a217cd950a5d192ed3867242f9d7a248384a8986fbed28bd8b2c  fixtures/search-1.vagary
cb1fedf953e1598da251445f0ea9f006a3b26025c7916476a23ef0272cbbe319  fixtures/search-2.vagary
899e9bf23f76d306b6335225ca0f6e422ba635d29ab6670f224b9b881f38d6d4  fixtures/search-emitters-2.vagary
e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855  fixtures/search-record-1/checkpoint/lock
aa6196f46dce8de9b8989d85550fa8399120ad5e5f93362ee31f952c7ca5b6f4  fixtures/search-record-1/checkpoint/searches/1c81873a4e2412ee/7bd87cc10674fbd6-1.vagary
d2ec145a5a4cd0e8bc95a3bd3ba6371fea8565bcefb6d491aecd2a54bb7255ea  fixtures/search-record-1/checkpoint/settings.vagary
7fda1748af30da0e3e353707d724f4d65c6a552b78f6732cd6ca51c0c068d9ed  fixtures/ship-1.vagary
e9d2abbe4582da5c002f1e7edc8780c44f4ebac26faa854c0400051fb7780324  fixtures/sketch-1.vagary
5502ffced1d2b9a5932dbcd6129e73cfd21b439e4e8982f1463d2e6f95fa757e  fixtures/sprite-1.vagary
0a0b531a2e871c352baaee22781c8435f166e078f9ebb30af767e58bd3c00838  fixtures/terrain-candidate-1.vagary
d33014fc82fe34c903a57923c5f3e572b7446e37b36eca4e9612433d4554c8c8  fixtures/terrain-sketch-1.vagary
1d08ba240c9a9dac0e1770cc3dce74bc4e44ba0396d8222a35fed9bfb3ba074c  fixtures/terrain-work-1.vagary
040f2dca64600bc31cfb694284ac1007b34ca0c1e86f80cceb4697f5ec1aa73c  fixtures/tiled-1/level-tiles.png
890ae799fe61f301bd4ae26fdcbf087212d6cb109816c4b47ca4a10cea825984  fixtures/tiled-1/level.tmx
36c5282254d90dfaa03f4adee63e68fb220cc10833da02b84a8936a34e656a20  fixtures/tiled-1/sketch-tiles.png
cbe5c3557f50aa17cab7c2782385514fb1073fdb93c01e4a39be6093cdaba232  fixtures/tiled-1/sketch.tmx
d604fc506e57085af31fbc7b2f5bcd6d82db987af451865b9f36e974651d54c0  fixtures/value-1.vagary
23a519b95482ebb0593b30d4342f278765eec5d29f6f5f285a0783188077764e  release/classes-1.vagary
494ab16048541d1c8b86db92f59524d57c52a32ccd8aa977e87da77f955935b1  release/classes-2.vagary
]],
}
