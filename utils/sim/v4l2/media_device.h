/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The media controller's graph
 */

#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "hardware/faults.h"
#include "hardware/timeline.h"
#include "v4l2/node.h"
#include "v4l2/priority.h"

namespace acamera::sim {

/* What the drivers of one run share. */
struct Kernel {
	Timeline &timeline;
	uint32_t version = 0;
	/* Mainline builds with the routing ioctls switched off. */
	bool streamsApi = true;
	NodeTable nodes{};
	Faults faults{};
};

class Entity;
class MediaDevice;

struct Link {
	bool enabled() const { return flags & MEDIA_LNK_FL_ENABLED; }

	uint32_t id;
	Entity *source;
	unsigned int sourcePad;
	Entity *sink;
	unsigned int sinkPad;
	uint32_t flags;
};

/* All the entities here have a device node. */
class Entity : public Node
{
public:
	Entity(NodeKind kind, std::string name, Device device, uint32_t function, std::vector<uint32_t> padFlags);

	std::size_t padCount() const { return padFlags_.size(); }
	bool isSink(unsigned int pad) const { return padFlags_[pad] & MEDIA_PAD_FL_SINK; }
	std::vector<const Link *> enabledLinks(unsigned int pad) const;

	/* The first start checks the links of all that is connected. They stay locked until the last stop. */
	int startPipeline();
	void stopPipeline();
	bool inPipeline() const { return pipelineStarts_ != nullptr; }

protected:
	const MediaDevice &mediaDevice() const { return *media_; }

	/* Asked of the entity at the link's sink. */
	virtual int validateLink(const Link &) const { return 0; }

	Priority::Rivals &priorities() const;

private:
	friend class MediaDevice;

	using Pad = std::pair<Entity *, unsigned int>;

	std::vector<Pad> connectedPads();
	int validatePad(unsigned int pad) const;

	uint32_t function_;
	std::vector<uint32_t> padFlags_;
	MediaDevice *media_ = nullptr;
	uint32_t id_ = 0;
	uint32_t interfaceId_ = 0;
	std::shared_ptr<unsigned int> pipelineStarts_;
};

/* Objects take their ids from one counter, so they must be added in the real driver's order. */
class MediaDevice : public Node
{
public:
	struct Identity {
		std::string driver;
		std::string model;
		uint32_t hardwareRevision;
	};

	MediaDevice(Kernel &kernel, Identity identity, Device device);

	/* A video device gets its node at once, and subdevices theirs from addSubdevNodes(). */
	void add(Entity &entity);
	void addSubdevNodes();
	void link(Entity &source, unsigned int sourcePad, Entity &sink, unsigned int sinkPad, uint32_t flags);
	/* Links the sensor to the receiver's first pad, and to its lens if it has one. */
	void addSensor(Entity &sensor, Entity *lens, Entity &receiver, uint32_t linkFlags);
	/* The topology's version counts the objects that are added after this. */
	void markRegistered() { idsBeforeRegistration_ = lastId_; }

	const std::deque<Link> &links() const { return links_; }
	Priority::Rivals &priorities() { return priorities_; }

	std::unique_ptr<File> open() override;

private:
	class Handle;

	void addNode(Entity &entity);
	Entity *findEntity(uint32_t id) const;
	std::vector<media_v2_link> topologyLinks() const;

	int deviceInfo(media_device_info &info) const;
	int enumEntities(media_entity_desc &description) const;
	int enumLinks(Ioctl &call) const;
	int setupLink(media_link_desc &description);
	int topology(Ioctl &call) const;

	Kernel &kernel_;
	Identity identity_;
	uint32_t lastId_ = 0;
	uint32_t idsBeforeRegistration_ = 0;
	std::vector<Entity *> entities_;
	std::deque<Link> links_;
	std::vector<media_v2_link> ancillaryLinks_;
	Priority::Rivals priorities_;
};

inline constexpr uint32_t kFixedLink = MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE;

} /* namespace acamera::sim */
