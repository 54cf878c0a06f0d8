/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The media device's description of the graph, and its links
 */

#include <algorithm>

#include "parts.h"

namespace acamera::compare {

namespace {

template<typename T> __u64 makeRoom(std::vector<T> &objects, uint32_t count)
{
	objects.resize(count);
	return reinterpret_cast<uintptr_t>(objects.data());
}

void recordObjects(const Device &media)
{
	media_v2_topology topology{};
	topology.reserved1 = topology.reserved4 = kLitter;
	media.call(IOCTL(MEDIA_IOC_G_TOPOLOGY), topology);

	std::vector<media_v2_entity> entities;
	std::vector<media_v2_interface> interfaces;
	std::vector<media_v2_pad> pads;
	std::vector<media_v2_link> links;
	topology.ptr_entities = makeRoom(entities, topology.num_entities);
	topology.ptr_interfaces = makeRoom(interfaces, topology.num_interfaces);
	topology.ptr_pads = makeRoom(pads, topology.num_pads);
	topology.ptr_links = makeRoom(links, topology.num_links);
	media.require(IOCTL(MEDIA_IOC_G_TOPOLOGY), &topology);

	std::sort(links.begin(), links.end(), [](const auto &a, const auto &b) { return a.id < b.id; });

	for (const media_v2_entity &entity : entities)
		say("entity " + dump(entity));
	for (media_v2_interface &interface : interfaces) {
		interface.devnode.minor = 0;
		say("interface " + dump(interface));
	}
	for (const media_v2_pad &pad : pads)
		say("pad " + dump(pad));
	for (const media_v2_link &link : links)
		say("link " + dump(link));

	topology.num_pads--;
	const int result = media.ioctl(MEDIA_IOC_G_TOPOLOGY, &topology);
	say("with too little room: " + outcome(result) + ", " + std::to_string(topology.num_pads) + " pads");
}

void recordLinkChanges(const Device &media, const media_link_desc &initial)
{
	for (const uint32_t change : { MEDIA_LNK_FL_ENABLED, MEDIA_LNK_FL_IMMUTABLE, MEDIA_LNK_FL_DYNAMIC, 0U }) {
		media_link_desc link = initial;
		link.flags ^= change;
		link.reserved[0] = kLitter;
		media.call(IOCTL(MEDIA_IOC_SETUP_LINK), link);
	}

	media_link_desc backwards{ initial.sink, initial.source, initial.flags, {} };
	media.call(IOCTL(MEDIA_IOC_SETUP_LINK), backwards);

	media_link_desc noSuchPad = initial;
	noSuchPad.sink.index = 9;
	media.call(IOCTL(MEDIA_IOC_SETUP_LINK), noSuchPad);
}

} /* namespace */

void recordTopology(const Graph &graph, Dice &)
{
	const Device &media = graph.media();

	media.call(IOCTL(MEDIA_IOC_DEVICE_INFO), media_device_info{});
	media.call(IOCTL(MEDIA_IOC_REQUEST_ALLOC), 0);
	media.call(IOCTL(VIDIOC_QUERYCAP), v4l2_capability{});
	media.recordPoll();
	recordObjects(media);

	for (uint32_t id = 0; id < graph.entities().back().id + 2; id++) {
		media_entity_desc entity{};
		entity.id = id;
		media.call(IOCTL(MEDIA_IOC_ENUM_ENTITIES), entity);
		media.call(IOCTL(MEDIA_IOC_ENUM_LINKS), media_links_enum{ id, nullptr, nullptr, { kLitter } });
	}

	for (const Entity &entity : graph.entities()) {
		say(entity.name + ": pads " + dump(std::span(entity.pads)) + " links " + dump(std::span(entity.links)));
		for (const media_link_desc &link : entity.links)
			recordLinkChanges(media, link);
	}
}

} /* namespace acamera::compare */
