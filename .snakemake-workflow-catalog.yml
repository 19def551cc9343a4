usage:
  mandatory-flags:
    desc: >-
      The workflow imports the gmorph package, so install it beside Snakemake first.
      Name the folder of SBML models with the `models` setting.
    flags: ""
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
