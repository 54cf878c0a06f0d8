/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From triggers to pictures, for any number of cameras
 */

#include "still/camera/session.h"

#include <algorithm>
#include <list>
#include <unistd.h>

#include "base/json.h"
#include "still/camera/post_processor.h"
#include "still/camera/worker.h"

namespace acamera::still {

using namespace std::chrono_literals;

namespace {

constexpr Time kPreviewInterval = 200ms;
constexpr std::size_t kMaxBacklogBytes = 512 << 20;

/* A camera has stalled if it gives nothing for this long, plus a few of its longest frames. */
constexpr Time kStallTime = 20s;
constexpr unsigned int kStallFrames = 8;

/* The frame under way at a key press is no further than this beyond the latest to have arrived. */
constexpr unsigned int kMaxFramesUnderWay = 2;

/* A camera for as long as it runs. */
struct Station {
	std::string name;
	std::unique_ptr<FrameSource> source;
	std::shared_ptr<const PostProcessor> postProcessor;
	std::optional<Sequencer> sequencer;
	std::size_t frameBytes = 0;
	Time lastHeard{};
	Time previewDue{};
};

class Session
{
public:
	Session(const CaptureConfig &config, Cameras &cameras, Events &events)
		: config_(config), cameras_(cameras), events_(events), groups_(cameras.group(config.cameras)),
		  printer_([&events] { events.wake(); }), previewer_([] {})
	{
	}

	void run();

private:
	bool takeShot();
	void open(const std::vector<unsigned int> &group);
	bool awaitTrigger();
	Time latestStart() const;
	void reportSkew(const std::vector<Time> &starts) const;

	bool pumpUntil(const std::function<bool()> &done);
	bool serve(Station &station);
	void preview(Station &station, const Frame &frame);
	void note(const Events::News &news);
	void awaitPictures();

	const CaptureConfig &config_;
	Cameras &cameras_;
	Events &events_;
	std::vector<std::vector<unsigned int>> groups_;

	Worker printer_;
	Worker previewer_;
	std::list<Station> stations_;

	unsigned int shot_ = 0;
	std::optional<Time> pressed_; /* From the trigger until its pictures are written. */
	bool inputEnded_ = false;
	bool interrupted_ = false;
};

void Session::run()
{
	if (groups_.size() > 1)
		remark("these cameras cannot all run at once, so they take turns");

	while ((!config_.shots || shot_ < config_.shots) && takeShot())
		shot_++;

	stations_.clear();
	awaitPictures();

	if (shot_ < config_.shots)
		throw Error(std::string(interrupted_ ? "interrupted" : "the input ended") + " after " +
			    std::to_string(shot_) + " of " + std::to_string(config_.shots) +
			    (config_.shots == 1 ? " shot" : " shots"));
}

/* False if there are to be no more. */
bool Session::takeShot()
{
	const auto ready = [](const Station &station) { return station.sequencer->ready(); };
	const auto capturing = [](const Station &station) { return station.sequencer->capturing(); };
	std::vector<Time> starts;

	for (const std::vector<unsigned int> &group : groups_) {
		const bool first = starts.empty();

		if (stations_.empty())
			open(group);
		if (!pumpUntil([&] { return std::ranges::all_of(stations_, ready); }) || (first && !awaitTrigger()))
			return false;

		/* A press is placed among the frames, whose timestamps may drift from the clock. */
		Time moment = latestStart();
		if (first && config_.trigger != TriggerSource::Timer)
			moment = std::clamp(*pressed_, moment,
					    moment + kMaxFramesUnderWay * stations_.front().sequencer->frameDuration());

		for (Station &station : stations_)
			station.sequencer->trigger(first ? moment + config_.delay : moment);
		if (!pumpUntil([&] { return std::ranges::none_of(stations_, capturing); }))
			return false;

		for (const Station &station : stations_)
			starts.push_back(station.sequencer->shotStart());
		if (groups_.size() > 1 || shot_ + 1 == config_.shots)
			stations_.clear();
	}

	awaitPictures();
	reportSkew(starts);
	pressed_.reset();

	return true;
}

void Session::open(const std::vector<unsigned int> &group)
{
	for (unsigned int number : group) {
		Station &station = stations_.emplace_back();

		station.name = "camera " + std::to_string(number);
		station.source = cameras_.open(number, config_);
		station.postProcessor = std::make_shared<PostProcessor>(config_, number, station.source->model());
		station.lastHeard = bootClock();

		const auto deliver = [this, &station](Capture capture) {
			printer_.add([postProcessor = station.postProcessor, shot = shot_, taken = std::move(capture)] {
				postProcessor->save(taken, shot);
			});
		};
		const auto hasRoom = [this, &station] {
			return printer_.backlog() * station.frameBytes < kMaxBacklogBytes;
		};

		station.sequencer.emplace(config_, *station.source, station.name,
					  Sequencer::Outlet{ deliver, hasRoom });
	}
}

/* A trigger that came while the cameras settled has been kept. */
bool Session::awaitTrigger()
{
	if (config_.trigger == TriggerSource::Timer)
		pressed_ = bootClock();
	else if (!pressed_ && !inputEnded_)
		remark(config_.trigger == TriggerSource::Key
			       ? "ready; Enter shoots, and q ends"
			       : "ready; to shoot, kill -USR1 " + std::to_string(getpid()));

	return pumpUntil([this] { return pressed_ || inputEnded_; }) && pressed_;
}

Time Session::latestStart() const
{
	Time latest{};
	for (const Station &station : stations_)
		latest = std::max(latest, station.sequencer->latestStart());

	return latest;
}

void Session::reportSkew(const std::vector<Time> &starts) const
{
	if (starts.size() < 2)
		return;

	const auto [first, last] = std::ranges::minmax(starts);
	const bool inTurn = groups_.size() > 1;

	if (config_.json) {
		base::JsonWriter json;
		json.beginObject().member("skew_ns", (last - first).count()).member("in_turn", inTurn).endObject();
		report(json.text());
	} else {
		report("skew: " + toString(Milliseconds(last - first).count(), 3) + " ms" +
		       (inTurn ? ", in turn" : ""));
	}
}

/* False if it was interrupted first. */
bool Session::pumpUntil(const std::function<bool()> &done)
{
	for (bool busy = true; !interrupted_;) {
		/* Asking after the workers brings their failures here. */
		printer_.backlog();
		previewer_.backlog();
		if (done())
			return true;

		note(events_.wait(busy ? 0s : 1s));

		/* A press must meet the frames as they were when it came. */
		busy = done();
		for (auto station = stations_.begin(); station != stations_.end() && !done(); ++station)
			busy |= serve(*station);
	}

	return false;
}

/* Returns whether there was a frame. */
bool Session::serve(Station &station)
{
	const std::optional<Frame> frame = station.source->take();

	if (frame && frame->good) {
		station.lastHeard = bootClock();
		station.frameBytes = frame->still.bytes();
		preview(station, *frame);
	}

	if (frame)
		station.sequencer->handle(*frame);
	if (bootClock() - station.lastHeard > kStallTime + kStallFrames * station.sequencer->longestFrame())
		throw Error(station.name, "it has stopped giving frames");

	return frame.has_value();
}

void Session::preview(Station &station, const Frame &frame)
{
	if (config_.preview.empty() || frame.start < station.previewDue || previewer_.backlog() >= stations_.size())
		return;

	Frame shown = frame;
	shown.still = frame.preview.value_or(frame.still);

	station.previewDue = frame.start + kPreviewInterval;
	previewer_.add(
		[postProcessor = station.postProcessor, copy = shown.copy()] { postProcessor->savePreview(copy); });
}

void Session::note(const Events::News &news)
{
	for (unsigned int i = 0; i < news.triggers; i++) {
		if (config_.trigger == TriggerSource::Timer)
			remark("trigger refused: the timer is in charge");
		else if (pressed_)
			remark("trigger refused: a capture is under way");
		else
			pressed_ = bootClock();
	}

	inputEnded_ |= news.inputEnded;
	interrupted_ |= news.interrupted;
}

/* What has been taken is written even after an interruption. */
void Session::awaitPictures()
{
	if (pumpUntil([this] { return !printer_.backlog(); }))
		return;

	stations_.clear();
	while (printer_.backlog())
		events_.wait(1s);
}

} /* namespace */

void shoot(const CaptureConfig &config, Cameras &cameras, Events &events)
{
	Session(config, cameras, events).run();
}

} /* namespace acamera::still */
