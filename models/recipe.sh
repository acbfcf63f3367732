#!/bin/sh
# Trains the embedded model, and reports how well it ranks the glue variables of unseen formulas.
#
#   models/recipe.sh TABLE.tsv FOLDER
#
# TABLE.tsv lists formulas in the sets `train` and `dev`. FOLDER receives the datasets, the
# checkpoint and embedded.onnx. Run it again to go on after an interruption.
set -eu
table=${1:?usage: recipe.sh TABLE.tsv FOLDER}
folder=${2:?usage: recipe.sh TABLE.tsv FOLDER}

for set in train dev; do
    neuroglue-train label "$table" --set $set --output "$folder/$set" \
        --conflicts 60000 --snapshot 20000 --seconds 3600
done
neuroglue-train fit "$folder/train" --output "$folder/checkpoint.safetensors" \
    --epochs 25 --threads 1 \
    --validate radio-colouring pythagorean-triples 'eijk*' 'nusmvbrp*' 'pdtvisheap*'
neuroglue-train export "$folder/checkpoint.safetensors" --output "$folder/embedded.onnx"
neuroglue-train rank "$folder/dev" --model "$folder/embedded.onnx"
