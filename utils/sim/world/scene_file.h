/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading a scene from YAML
 */

#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "world/scene.h"

namespace acamera::sim {

/* It loads every picture that the file names, so that none can fail while streaming. */
Scene readSceneFile(const std::filesystem::path &file, base::Size activeArea);

/* No shell does this inside a file, or after "--scene=". */
std::filesystem::path expandHome(const std::filesystem::path &path);

} /* namespace acamera::sim */
