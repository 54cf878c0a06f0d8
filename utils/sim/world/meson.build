# SPDX-License-Identifier: CC0-1.0

sim_world_dep = isp_dep
