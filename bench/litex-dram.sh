#!/bin/sh
# LiteX takes a SoC with VexRiscv and LiteDRAM to an ECP5 bitstream, with lutsmith as its Yosys.
# Placing and routing it takes too long for CI. Run `npm run test:interop` first, which installs the tools.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$root/build/litex-dram"
cd "$root/build/litex-dram"

node "$root/dist/lutsmith.js" shim bin
for tool in nextpnr-ecp5 ecppack; do ln -sf "$root/.venv/bin/yowasp-$tool" "bin/$tool"; done
rm -f build/soc.bit
PATH="$PWD/bin:$PATH" "$root/.venv/bin/python" "$root/test/interop/clients/litex_soc.py" ecp5

sed -n '/^Synthesising/,$p' build/soc.rpt
ls -l build/soc.bit
