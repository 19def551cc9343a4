$schema: "https://json-schema.org/draft/2020-12/schema"
description: The settings of a gmorph run. docs/configuration.md explains them.
type: object
additionalProperties: false
properties:
  models:
    description: A folder of SBML files, an archive or a list file; or a list of paths, which rules may make. Null means the bundled examples.
    type: [string, array, "null"]
    minLength: 1
    minItems: 1
    items: {type: string, minLength: 1}
    default: null
  outdir:
    description: The folder for results.
    type: string
    minLength: 1
    default: results
  text_tables:
    description: Whether to write the text tables that grow with the square of the repository.
    type: boolean
    default: true

  relation:
    description: Which reductions to look for.
    enum: [sepi, epi, siso, role]
    default: sepi
  constraints:
    description: Conditions that every mapping must meet. Species are given by id or name.
    type: object
    default: {}
    additionalProperties: false
    properties:
      pin:
        description: Source species, each with the target species that it must go to.
        type: object
        additionalProperties: {type: string}
      keep:
        description: Source species that may not be deleted.
        type: array
        items: {type: string}
      compatible:
        description: An annotated species goes only to one that shares an annotation or has none.
        type: boolean
      connected:
        description: Merge only vertices that are connected through shared neighbours.
        type: boolean
  engine:
    description: The search that decides a pair.
    enum: [native, cpsat]
    default: native

  timeout:
    description: The most seconds that one pair may take.
    type: number
    exclusiveMinimum: 0
    default: 60
  budget:
    description: The wall seconds that all searching may take.
    type: number
    minimum: 0
    default: 600
  distance_share:
    description: The part of the budget that tightens distances.
    type: number
    minimum: 0
    maximum: 1
    default: 0.1
  mapping_share:
    description: The part of the budget that improves the mappings shown in the report.
    type: number
    minimum: 0
    maximum: 1
    default: 0.05
  seed:
    description: The seed of the searches.
    type: integer
    minimum: 0
    maximum: 1000000000
    default: 0
  shards:
    description: How many jobs search side by side. Null means one per core, or per cluster job.
    type: [integer, "null"]
    minimum: 1
    maximum: 512
    default: null

  metric:
    description: The distance in the matrix.
    enum: [md, m, d]
    default: md

  reversible:
    description: How a reversible reaction becomes vertices.
    enum: [split, forward, flux-bounds]
    default: split
  modifiers:
    description: How a modifier becomes arcs.
    enum: [both, input, ignore, inferred]
    default: both
  placeholders:
    description: Whether species such as EmptySet stay in the graph.
    enum: [keep, drop]
    default: keep
  rules:
    description: When reactions are inferred from rate rules.
    enum: [fallback, infer, ignore]
    default: fallback
  exclude:
    description: Ids or names of species to leave out.
    type: array
    items:
      type: string
    default: []
