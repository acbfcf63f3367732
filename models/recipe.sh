#!/bin/sh
# Trains the embedded models, and reports how well they rank the glue variables of unseen formulas.
#
#   models/recipe.sh DATA FOLDER
#
# DATA holds cnf.tsv and aiger.tsv, which list formulas and circuits in the sets `train` and `dev`.
# FOLDER receives the datasets, the checkpoints, embedded.onnx and paper.onnx. Run it again to go
# on after an interruption.
set -eu
data=${1:?usage: recipe.sh DATA FOLDER}
folder=${2:?usage: recipe.sh DATA FOLDER}

label() {
    neuroglue-train label "$@" --conflicts 40000 --snapshot 2000 --snapshot 12000 --seconds 3600 \
        --workers "${WORKERS:-1}"
}

neuroglue-train generate --output "$folder/formulas" --count 10
neuroglue-train unroll "$data/aiger.tsv" --set train --clauses 60000 \
    --output "$folder/formulas/unrolling"
label "$folder/formulas" --output "$folder/made"
label "$data/cnf.tsv" --set train --output "$folder/train"
label "$data/cnf.tsv" --set dev --output "$folder/dev"

# train NAME OPTION...
train() {
    name=$1
    shift
    neuroglue-train fit "$folder/made" "$folder/train" --output "$folder/$name.safetensors" \
        --threads 1 --validate radio-colouring life sorter-miter 'eijk*' 'nusmvbrp*' "$@"
    neuroglue-train export "$folder/$name.safetensors" --output "$folder/$name.onnx"
    neuroglue-train rank "$folder/dev" --model "$folder/$name.onnx"
}

train embedded --max-edges 1000000 --epochs 16
train paper --architecture supervised --max-edges 150000 --epochs 6
