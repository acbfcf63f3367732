#!/bin/sh
# Trains the SHA-1 model on generated formulas, and measures its learning curve on others.
#
#   models/sha1.sh FOLDER [TEST]
#
# FOLDER receives the formulas, the checkpoints and sha1.onnx. TEST is a folder of formulas to
# measure on; the default is 50 newly generated ones. Run it again to go on after an interruption.
set -eu
folder=${1:?usage: sha1.sh FOLDER [TEST]}
test=${2:-$folder/test}

neuroglue-train generate-sha1 --output "$folder/train"
[ $# -gt 1 ] || neuroglue-train generate-sha1 --output "$test" --count 50 --seed 1
neuroglue-train reinforce "$folder/train" --output "$folder/policy.safetensors" \
    --keep-every 10 --workers 1 --threads 1
neuroglue-train export "$folder/policy.safetensors" --output "$folder/sha1.onnx" \
    --check "$folder"/train/*-0001.cnf

set --
for batch in 000 010 020 040 080 160 320; do
    set -- "$@" "$folder/policy-000$batch.safetensors"
done
neuroglue-train curve "$test" --stride 10000 --episodes 50 --checkpoints "$@" "$folder/sha1.onnx"
neuroglue-train curve "$test" --checkpoints "$4" "$6" "$7" "$folder/sha1.onnx"
