/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A media device's graph
 */

#include "graph.h"

#include <algorithm>
#include <fstream>
#include <stdexcept>
#include <unistd.h>

#include "c55/uapi.h"

namespace acamera::compare {

namespace {

constexpr unsigned int kMaxMediaDevices = 16;

std::string nodePath(uint32_t major, uint32_t minor)
{
	const std::string path = "/sys/dev/char/" + std::to_string(major) + ':' + std::to_string(minor) + "/uevent";
	const std::string key = "DEVNAME=";

	std::ifstream uevent(path);
	for (std::string line; std::getline(uevent, line);) {
		if (line.starts_with(key))
			return "/dev/" + line.substr(key.size());
	}

	throw std::runtime_error(path + ": no device name");
}

template<typename Predicate>
const Entity &findEntity(const std::vector<Entity> &entities, const std::string &what, Predicate matches)
{
	const auto found = std::find_if(entities.begin(), entities.end(), matches);
	if (found == entities.end())
		throw std::runtime_error("the graph has no " + what);

	return *found;
}

} /* namespace */

bool Entity::isMainline() const
{
	const char *prefixes[] = { "mali-c55", "rzv2h", "csi-", "cru-ip-", kCru };
	return std::any_of(std::begin(prefixes), std::end(prefixes),
			   [&](const char *prefix) { return name.starts_with(prefix); });
}

std::optional<Graph> Graph::find(const std::string &driver)
{
	for (unsigned int i = 0; i < kMaxMediaDevices; i++) {
		const std::string path = "/dev/media" + std::to_string(i);
		if (access(path.c_str(), F_OK))
			continue;

		Device media("media", path);
		media_device_info info{};
		media.require(IOCTL(MEDIA_IOC_DEVICE_INFO), &info);
		if (info.driver == driver)
			return Graph(std::move(media));
	}

	return std::nullopt;
}

Graph::Graph(Device media) : media_(std::move(media))
{
	media_entity_desc found{};

	for (found.id = MEDIA_ENT_ID_FLAG_NEXT; !media_.ioctl(MEDIA_IOC_ENUM_ENTITIES, &found);
	     found.id |= MEDIA_ENT_ID_FLAG_NEXT) {
		Entity entity{ found.id,
			       found.name,
			       found.type,
			       nodePath(found.dev.major, found.dev.minor),
			       std::vector<media_pad_desc>(found.pads),
			       std::vector<media_link_desc>(found.links) };

		media_links_enum links{ entity.id, entity.pads.data(), entity.links.data(), {} };
		media_.require(IOCTL(MEDIA_IOC_ENUM_LINKS), &links);
		entities_.push_back(std::move(entity));
	}
}

const Entity &Graph::entity(const std::string &name) const
{
	return findEntity(entities_, name, [&](const Entity &entity) { return entity.name == name; });
}

const Entity &Graph::entity(uint32_t id) const
{
	return findEntity(entities_, "entity " + std::to_string(id),
			  [&](const Entity &entity) { return entity.id == id; });
}

bool Graph::has(const std::string &name) const
{
	return std::any_of(entities_.begin(), entities_.end(),
			   [&](const Entity &entity) { return entity.name == name; });
}

Device Graph::open(const std::string &name) const
{
	Device device(name, entity(name).path);

	v4l2_subdev_client_capability streams{ V4L2_SUBDEV_CLIENT_CAP_STREAMS };
	if (!entity(name).isVideo())
		device.require(IOCTL(VIDIOC_SUBDEV_S_CLIENT_CAP), &streams);

	return device;
}

const Entity &Graph::sensor() const
{
	return findEntity(entities_, "sensor", [](const Entity &entity) {
		return entity.type == MEDIA_ENT_F_CAM_SENSOR && entity.name != kTpg;
	});
}

const Entity &Graph::input() const
{
	const uint32_t isp = entity(kIsp).id;

	return findEntity(entities_, "input to the ISP", [&](const Entity &entity) {
		return entity.name != kTpg && !entity.isVideo() && !entity.links.empty() &&
		       entity.links[0].sink.entity == isp;
	});
}

bool Graph::hasRouting() const
{
	v4l2_subdev_capability capability{};
	open(kFrResizer).require(IOCTL(VIDIOC_SUBDEV_QUERYCAP), &capability);
	return capability.capabilities & V4L2_SUBDEV_CAP_STREAMS;
}

c55::Driver Graph::driver() const
{
	v4l2_control blocks{ V4L2_CID_MALI_C55_EXT_BLOCKS, 0 };
	return open(kIsp).ioctl(VIDIOC_G_CTRL, &blocks) ? c55::DriverLevel::Linux7_3 : c55::DriverLevel::Extended;
}

int Graph::link(const std::string &source, const std::string &sink, bool enabled) const
{
	for (media_link_desc link : entity(source).links) {
		if (link.sink.entity != entity(sink).id)
			continue;

		link.flags = (link.flags & ~MEDIA_LNK_FL_ENABLED) | (enabled ? MEDIA_LNK_FL_ENABLED : 0);
		return media_.ioctl(MEDIA_IOC_SETUP_LINK, &link);
	}

	throw std::runtime_error("the graph has no link from " + source + " to " + sink);
}

} /* namespace acamera::compare */
