/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The media controller's graph
 */

#include "v4l2/media_device.h"

#include <functional>
#include <poll.h>

namespace acamera::sim {

namespace {

/* The top byte of an id tells what it belongs to. */
constexpr uint32_t kPadId = 1 << 24;
constexpr uint32_t kLinkId = 2 << 24;
constexpr uint32_t kInterfaceId = 3 << 24;

template<typename T> bool offer(Ioctl &call, const std::vector<T> &objects, uint64_t address, uint32_t room)
{
	if (address && room < objects.size())
		return false;
	if (address)
		call.copyToUser(address, objects);
	return true;
}

} /* namespace */

Entity::Entity(NodeKind kind, std::string name, Device device, uint32_t function, std::vector<uint32_t> padFlags)
	: Node(kind, std::move(name), std::move(device)), function_(function), padFlags_(std::move(padFlags))
{
}

std::vector<const Link *> Entity::enabledLinks(unsigned int pad) const
{
	std::vector<const Link *> links;
	for (const Link &link : media_->links()) {
		if (link.enabled() &&
		    ((link.source == this && link.sourcePad == pad) || (link.sink == this && link.sinkPad == pad)))
			links.push_back(&link);
	}
	return links;
}

Priority::Rivals &Entity::priorities() const
{
	return media_->priorities();
}

/* In the order that the kernel comes upon them, which decides what error a graph with several faults gives. */
std::vector<Entity::Pad> Entity::connectedPads()
{
	std::vector<Pad> pads{ { this, 0 } };

	auto isNew = [&](const Pad &pad) {
		const bool known = std::find(pads.begin(), pads.end(), pad) != pads.end();
		if (!known)
			pads.push_back(pad);
		return !known;
	};

	/* Within an entity the way leads from a sink to the sources, and back. */
	const std::function<void(Pad)> explore = [&](Pad origin) {
		const auto [entity, pad] = origin;

		for (const Link &link : media_->links()) {
			const Pad source{ link.source, link.sourcePad }, sink{ link.sink, link.sinkPad };
			const auto [near, far] =
				link.source == entity ? std::pair(source, sink) : std::pair(sink, source);
			if (near.first != entity ||
			    (near != origin && entity->isSink(near.second) == entity->isSink(pad)))
				continue;

			const bool nearIsNew = isNew(near);
			if (link.enabled() && isNew(far))
				explore(far);
			if (nearIsNew)
				explore(near);
		}
	};

	explore(pads[0]);
	return pads;
}

int Entity::validatePad(unsigned int pad) const
{
	const std::vector<const Link *> links = enabledLinks(pad);

	for (const Link *link : links) {
		if (const int error = isSink(pad) ? validateLink(*link) : 0)
			return error;
	}

	return links.empty() && (padFlags_[pad] & MEDIA_PAD_FL_MUST_CONNECT) ? -ENOLINK : 0;
}

int Entity::startPipeline()
{
	if (inPipeline()) {
		++*pipelineStarts_;
		return 0;
	}

	const std::vector<Pad> pads = connectedPads();
	for (const auto &[entity, pad] : pads) {
		if (const int error = entity->validatePad(pad))
			return error;
	}

	const auto starts = std::make_shared<unsigned int>(1);
	for (const auto &[entity, pad] : pads)
		entity->pipelineStarts_ = starts;

	return 0;
}

void Entity::stopPipeline()
{
	if (--*pipelineStarts_)
		return;

	for (const auto &[entity, pad] : connectedPads())
		entity->pipelineStarts_.reset();
}

class MediaDevice::Handle : public File
{
public:
	explicit Handle(MediaDevice &media) : media_(media) {}

	short poll(short events) const override { return events & (POLLIN | POLLRDNORM | POLLOUT | POLLWRNORM); }

private:
	int handle(Ioctl &call) override
	{
		switch (call.request) {
		case MEDIA_IOC_DEVICE_INFO:
			return media_.deviceInfo(call.as<media_device_info>());
		case MEDIA_IOC_ENUM_ENTITIES:
			return media_.enumEntities(call.as<media_entity_desc>());
		case MEDIA_IOC_ENUM_LINKS:
			return media_.enumLinks(call);
		case MEDIA_IOC_SETUP_LINK:
			return media_.setupLink(call.as<media_link_desc>());
		case MEDIA_IOC_G_TOPOLOGY:
			return media_.topology(call);
		default:
			return -ENOTTY;
		}
	}

	MediaDevice &media_;
};

MediaDevice::MediaDevice(Kernel &kernel, Identity identity, Device device)
	: Node(NodeKind::Media, identity.model, std::move(device)), kernel_(kernel), identity_(std::move(identity))
{
	kernel_.nodes.add(*this);
}

std::unique_ptr<File> MediaDevice::open()
{
	return std::make_unique<Handle>(*this);
}

void MediaDevice::add(Entity &entity)
{
	entity.media_ = this;
	entity.id_ = ++lastId_;
	lastId_ += entity.padCount();
	entities_.push_back(&entity);

	if (entity.number().kind == NodeKind::Video)
		addNode(entity);
}

void MediaDevice::addNode(Entity &entity)
{
	kernel_.nodes.add(entity);

	/* The next id is that of the link from the interface to the entity. */
	entity.interfaceId_ = lastId_ + 1;
	lastId_ += 2;
}

void MediaDevice::addSubdevNodes()
{
	for (Entity *entity : entities_) {
		if (!entity->interfaceId_)
			addNode(*entity);
	}
}

void MediaDevice::link(Entity &source, unsigned int sourcePad, Entity &sink, unsigned int sinkPad, uint32_t flags)
{
	/* The kernel's hidden link back from the sink takes an id too. */
	links_.push_back({ lastId_ + 1, &source, sourcePad, &sink, sinkPad, flags });
	lastId_ += 2;
}

void MediaDevice::addSensor(Entity &sensor, Entity *lens, Entity &receiver, uint32_t linkFlags)
{
	add(sensor);
	link(sensor, 0, receiver, 0, linkFlags);
	if (!lens)
		return;

	add(*lens);
	ancillaryLinks_.push_back(
		{ kLinkId | ++lastId_, sensor.id_, lens->id_, kFixedLink | MEDIA_LNK_FL_ANCILLARY_LINK, {} });
}

Entity *MediaDevice::findEntity(uint32_t id) const
{
	for (Entity *entity : entities_) {
		if (id & MEDIA_ENT_ID_FLAG_NEXT ? entity->id_ > (id & ~MEDIA_ENT_ID_FLAG_NEXT) : entity->id_ == id)
			return entity;
	}

	return nullptr;
}

int MediaDevice::deviceInfo(media_device_info &info) const
{
	info = {};
	copyName(info.driver, identity_.driver);
	copyName(info.model, identity_.model);
	copyName(info.bus_info, "platform:" + device().name());
	info.media_version = kernel_.version;
	info.driver_version = kernel_.version;
	info.hw_revision = identity_.hardwareRevision;
	return 0;
}

int MediaDevice::enumEntities(media_entity_desc &description) const
{
	const Entity *entity = findEntity(description.id);
	if (!entity)
		return -EINVAL;

	/* This older call has no names for the newer functions. */
	const bool known = entity->function_ >= MEDIA_ENT_F_OLD_BASE && entity->function_ <= MEDIA_ENT_F_TUNER;

	description = {};
	description.id = entity->id_;
	copyName(description.name, entity->name());
	description.type = known ? entity->function_ : MEDIA_ENT_F_V4L2_SUBDEV_UNKNOWN;
	description.pads = entity->padCount();
	description.links =
		std::count_if(links_.begin(), links_.end(), [&](const Link &link) { return link.source == entity; });
	description.dev.major = entity->number().majorNumber();
	description.dev.minor = entity->number().minorNumber();
	return 0;
}

int MediaDevice::enumLinks(Ioctl &call) const
{
	auto &argument = call.as<media_links_enum>();
	const Entity *entity = findEntity(argument.entity);
	if (!entity)
		return -EINVAL;

	auto padInfo = [](const Entity *owner, unsigned int pad) {
		media_pad_desc description{};
		description.entity = owner->id_;
		description.index = pad;
		description.flags = owner->padFlags_[pad];
		return description;
	};

	std::vector<media_pad_desc> pads(entity->padCount());
	for (unsigned int pad = 0; pad < pads.size(); pad++)
		pads[pad] = padInfo(entity, pad);

	std::vector<media_link_desc> links;
	for (const Link &link : links_) {
		if (link.source == entity)
			links.push_back({ padInfo(link.source, link.sourcePad),
					  padInfo(link.sink, link.sinkPad),
					  link.flags,
					  {} });
	}

	offer(call, pads, reinterpret_cast<uintptr_t>(argument.pads), pads.size());
	offer(call, links, reinterpret_cast<uintptr_t>(argument.links), links.size());
	clear(argument.reserved);
	return 0;
}

int MediaDevice::setupLink(media_link_desc &description)
{
	const auto link = std::find_if(links_.begin(), links_.end(), [&](const Link &candidate) {
		return candidate.source == findEntity(description.source.entity) &&
		       candidate.sink == findEntity(description.sink.entity) &&
		       candidate.sourcePad == description.source.index && candidate.sinkPad == description.sink.index;
	});
	if (link == links_.end())
		return -EINVAL;

	clear(description.reserved);

	const uint32_t changes = link->flags ^ description.flags;
	if (!changes)
		return 0;
	if (changes != MEDIA_LNK_FL_ENABLED || (link->flags & MEDIA_LNK_FL_IMMUTABLE))
		return -EINVAL;
	if (link->source->inPipeline() || link->sink->inPipeline())
		return -EBUSY;

	link->flags = description.flags;
	return 0;
}

std::vector<media_v2_link> MediaDevice::topologyLinks() const
{
	auto padId = [](const Entity *entity, unsigned int pad) { return kPadId | (entity->id_ + 1 + pad); };

	std::vector<media_v2_link> links = ancillaryLinks_;
	for (const Link &link : links_)
		links.push_back({ kLinkId | link.id,
				  padId(link.source, link.sourcePad),
				  padId(link.sink, link.sinkPad),
				  link.flags,
				  {} });
	for (const Entity *entity : entities_)
		links.push_back({ kLinkId | (entity->interfaceId_ + 1),
				  kInterfaceId | entity->interfaceId_,
				  entity->id_,
				  kFixedLink | MEDIA_LNK_FL_INTERFACE_LINK,
				  {} });

	/*
	 * The kernel lists links by age, and promises no order. Here the link of
	 * a sensor with no firmware node of its own, which is the pattern
	 * generator, comes last, so that a handler that makes its cameras in
	 * link order puts the simulated sensor first.
	 */
	auto rank = [&](const media_v2_link &link) {
		const Entity *first = entities_.front();
		const bool builtInSensor =
			first->function_ == MEDIA_ENT_F_CAM_SENSOR && first->device().path == device().path;
		return std::pair(builtInSensor && link.source_id == padId(first, 0), uint32_t{ link.id });
	};
	std::sort(links.begin(), links.end(), [&](auto &a, auto &b) { return rank(a) < rank(b); });

	return links;
}

int MediaDevice::topology(Ioctl &call) const
{
	std::vector<media_v2_entity> entities;
	std::vector<media_v2_interface> interfaces;
	std::vector<media_v2_pad> pads;
	const std::vector<media_v2_link> links = topologyLinks();

	for (const Entity *entity : entities_) {
		media_v2_entity &info = entities.emplace_back();
		info.id = entity->id_;
		info.function = entity->function_;
		copyName(info.name, entity->name());

		const NodeNumber node = entity->number();
		media_v2_interface &interface = interfaces.emplace_back();
		interface.id = kInterfaceId | entity->interfaceId_;
		interface.intf_type = node.kind == NodeKind::Video ? MEDIA_INTF_T_V4L_VIDEO : MEDIA_INTF_T_V4L_SUBDEV;
		interface.devnode = { node.majorNumber(), node.minorNumber() };

		for (uint32_t pad = 0; pad < entity->padCount(); pad++)
			pads.push_back(
				{ kPadId | (entity->id_ + 1 + pad), entity->id_, entity->padFlags_[pad], pad, {} });
	}
	std::sort(interfaces.begin(), interfaces.end(), [](auto &a, auto &b) { return a.id < b.id; });

	auto &argument = call.as<media_v2_topology>();
	if (!offer(call, entities, argument.ptr_entities, argument.num_entities) ||
	    !offer(call, interfaces, argument.ptr_interfaces, argument.num_interfaces) ||
	    !offer(call, pads, argument.ptr_pads, argument.num_pads) ||
	    !offer(call, links, argument.ptr_links, argument.num_links))
		return -ENOSPC;

	argument.topology_version = lastId_ - idsBeforeRegistration_;
	argument.num_entities = entities.size();
	argument.num_interfaces = interfaces.size();
	argument.num_pads = pads.size();
	argument.num_links = links.size();
	argument.reserved1 = argument.reserved2 = argument.reserved3 = argument.reserved4 = 0;
	return 0;
}

} /* namespace acamera::sim */
