# SPDX-License-Identifier: CC0-1.0

isp_dep = abi_dep
