/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A media device's graph
 */

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "c55/extension.h"

#include "device.h"

namespace acamera::compare {

inline constexpr char kTpg[] = "mali-c55 tpg";
inline constexpr char kIsp[] = "mali-c55 isp";
inline constexpr char kFrResizer[] = "mali-c55 resizer fr";
inline constexpr char kDsResizer[] = "mali-c55 resizer ds";
inline constexpr char kFr[] = "mali-c55 fr";
inline constexpr char kDs[] = "mali-c55 ds";
inline constexpr char kParams[] = "mali-c55 3a params";
inline constexpr char kStats[] = "mali-c55 3a stats";
inline constexpr char kIvcBlock[] = "rzv2h ivc block";
inline constexpr char kIvc[] = "rzv2h-ivc";
inline constexpr char kCru[] = "CRU output";

struct Entity {
	bool isVideo() const { return type == MEDIA_ENT_F_IO_V4L; }
	/* The others stand in for a board's receiver, sensor and lens, and are the project's on both sides. */
	bool isMainline() const;

	uint32_t id;
	std::string name;
	uint32_t type;
	std::string path;
	std::vector<media_pad_desc> pads;
	std::vector<media_link_desc> links; /* Those that leave it, as they were at first. */
};

class Graph
{
public:
	/* That of the driver's first device, if it has any. */
	static std::optional<Graph> find(const std::string &driver);

	const Device &media() const { return media_; }
	const std::vector<Entity> &entities() const { return entities_; }
	const Entity &entity(const std::string &name) const;
	const Entity &entity(uint32_t id) const;
	bool has(const std::string &name) const;

	/* A subdevice is asked for its streams. */
	Device open(const std::string &name) const;

	const Entity &sensor() const;
	/* The entity, other than the pattern generator, that can feed the ISP. */
	const Entity &input() const;
	bool hasRouting() const;
	c55::Driver driver() const;

	/* Sets the first link from one to the other. */
	int link(const std::string &source, const std::string &sink, bool enabled) const;

private:
	explicit Graph(Device media);

	Device media_;
	std::vector<Entity> entities_;
};

} /* namespace acamera::compare */
