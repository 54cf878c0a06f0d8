/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading a scene from YAML
 */

#include "world/scene_file.h"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <map>
#include <tuple>

#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>

#include "base/error.h"
#include "config/document.h"
#include "config/reader.h"

namespace acamera::sim {

namespace {

using config::Range;
using config::Reader;

constexpr Range kLux{ 0, 1e6 };
constexpr Range kDistanceMetres{ 0.05, 1e6 };
constexpr Range kFlickerHz{ 0, 10000 };
constexpr Range kShare{ 0, 1 };
constexpr Range kCardRect{ -2, 2 };
constexpr Range kBlackLevel{ 0, 65535 };
constexpr Range kFrames{ 0, 1e9 };
constexpr std::size_t kMaxScenePixels = 2 * imageio::kMaxPixels;

void allowSettingsAnd(const Reader &map, std::initializer_list<std::string_view> others)
{
	std::vector<std::string_view> keys{ "image",	  "chart",    "space",	 "black_level",	  "lux",
					    "illuminant", "distance", "flicker", "flicker_depth", "card" };
	for (std::string_view key : others)
		keys.push_back(key);

	map.allowKeys(keys);
}

std::string lowerCase(std::string text)
{
	for (char &letter : text)
		letter = std::tolower(static_cast<unsigned char>(letter));

	return text;
}

double readDioptres(const Reader &distance)
{
	for (std::string_view word : { "infinity", "inf", ".inf" }) {
		if (distance.isText() && lowerCase(distance.text()) == word)
			return 0;
	}

	return 1 / distance.number(kDistanceMetres);
}

Illuminant readIlluminant(const Reader &value)
{
	constexpr Range kKelvin{ Illuminant::kMinKelvin, Illuminant::kMaxKelvin };

	if (value.isNumber())
		return { value.number(kKelvin) };

	const std::string text = value.text();
	if (const std::optional<Illuminant> named = Illuminant::named(text))
		return *named;

	config::Node withoutUnit;
	withoutUnit.kind = config::Node::Kind::Scalar;
	withoutUnit.text = text.substr(0, text.find_last_not_of("Kk ") + 1);

	const double kelvin = withoutUnit.number().value_or(0);
	if (kelvin >= kKelvin.min && kelvin <= kKelvin.max)
		return { kelvin };

	value.fail("expected " + std::to_string(static_cast<int>(kKelvin.min)) + " to " +
		   std::to_string(static_cast<int>(kKelvin.max)) + " kelvin, or A, D50, D65, F2 or F11, found '" +
		   text.substr(0, 40) + "'");
	return {};
}

std::optional<Card> readCard(const Reader &value)
{
	if (!value.isMap()) {
		if (!value.isText() || lowerCase(value.text()) != "none")
			value.fail("expected none, or keys such as {colour: [r, g, b], rect: [x, y, w, h]}");

		return {};
	}

	value.allowKeys({ "colour", "rect", "distance", "texture" });

	const std::vector<double> colour = value["colour"].numbers(kShare, 3);
	const std::vector<double> rect = value["rect"].numbers(kCardRect, 4);
	if (rect[2] <= 0 || rect[3] <= 0)
		value["rect"].fail("the width and the height must be above 0");

	Card card;
	card.reflectance = { colour[0], colour[1], colour[2] };
	card.x = { rect[0], rect[0] + rect[2] };
	card.y = { rect[1], rect[1] + rect[3] };
	card.textured = value["texture"].boolean(false);
	if (value["distance"].present())
		card.dioptres = readDioptres(value["distance"]);

	return card;
}

std::optional<Fault> readFault(const Reader &event, uint64_t frame)
{
	static constexpr std::array<uint32_t, 9> kRequests{
		VIDIOC_QBUF,  VIDIOC_DQBUF,	  VIDIOC_STREAMON, VIDIOC_REQBUFS,	     VIDIOC_EXPBUF,
		VIDIOC_S_FMT, VIDIOC_S_EXT_CTRLS, VIDIOC_DQEVENT,  VIDIOC_SUBDEV_S_SELECTION
	};

	if (!event["fault"].present() && !event["count"].present() && !event["skip"].present() &&
	    !event["ioctl"].present())
		return std::nullopt;

	Fault fault;
	fault.frame = frame;
	fault.kind = static_cast<Fault::Kind>(
		event["fault"].choice({ "drop", "silence", "error_buffer", "corrupt_statistics", "zero_statistics",
					"ioctl", "unplug", "kill_ipa", "stop_ipa", "ipa_rubbish" }));
	fault.count = event["count"].integer({ 1, kFrames.max }, 1);
	fault.skip = event["skip"].integer(kFrames, 0);

	if (fault.kind == Fault::Kind::Ioctl)
		fault.request =
			kRequests.at(event["ioctl"].choice({ "QBUF", "DQBUF", "STREAMON", "REQBUFS", "EXPBUF", "S_FMT",
							     "S_EXT_CTRLS", "DQEVENT", "SUBDEV_S_SELECTION" }));
	else if (event["ioctl"].present())
		event["ioctl"].fail("only the fault ioctl has one");

	return fault;
}

class SceneParser
{
public:
	SceneParser(std::filesystem::path folder, base::Size activeArea)
		: folder_(std::move(folder)), activeArea_(activeArea)
	{
	}

	Scene parse(const Reader &root)
	{
		allowSettingsAnd(root, { "events" });
		if (!root["image"].present() && !root["chart"].present())
			root.fail("a scene needs an image or a chart");

		apply(root, 0, 0);

		std::multimap<int, Reader> events;
		for (const Reader &event : root["events"].items()) {
			allowSettingsAnd(event, { "frame", "ramp", "fault", "count", "skip", "ioctl" });
			events.emplace(event["frame"].integer(kFrames), event);
		}

		for (const auto &[frame, event] : events) {
			apply(event, frame, readRamp(event));
			if (const std::optional<Fault> fault = readFault(event, frame))
				scene_.faults.push_back(*fault);
		}

		return std::move(scene_);
	}

private:
	enum class Kind : uint8_t {
		ColorChecker,
		Grey,
		Image,
	};

	struct Source {
		bool operator<(const Source &other) const
		{
			return std::tie(kind, file, cameraSpace, blackLevel) <
			       std::tie(other.kind, other.file, other.cameraSpace, other.blackLevel);
		}

		Kind kind = Kind::Grey;
		std::filesystem::path file;
		bool cameraSpace = false;
		std::optional<float> blackLevel;
	};

	static int readRamp(const Reader &event)
	{
		constexpr std::string_view kRamped[] = { "lux", "illuminant", "distance", "flicker_depth", "card" };

		const int ramp = event["ramp"].integer(kFrames, 0);

		if (ramp && std::none_of(std::begin(kRamped), std::end(kRamped),
					 [&](std::string_view key) { return event[key].present(); }))
			event["ramp"].fail("only lux, illuminant, distance, flicker_depth and card ramp, "
					   "and this event has none");

		return ramp;
	}

	void apply(const Reader &keys, uint64_t frame, uint64_t ramp)
	{
		if (const Reader lux = keys["lux"]; lux.present())
			scene_.lux.change(frame, lux.number(kLux), ramp);
		if (const Reader light = keys["illuminant"]; light.present())
			scene_.illuminant.change(frame, readIlluminant(light), ramp);
		if (const Reader distance = keys["distance"]; distance.present())
			scene_.dioptres.change(frame, readDioptres(distance), ramp);
		if (const Reader flicker = keys["flicker"]; flicker.present())
			scene_.flickerHz.change(frame, flicker.number(kFlickerHz));
		if (const Reader depth = keys["flicker_depth"]; depth.present())
			scene_.flickerDepth.change(frame, depth.number(kShare), ramp);
		if (const Reader card = keys["card"]; card.present())
			changeCard(card, frame, ramp);

		if (updateSource(keys) && !keys.failed())
			scene_.backdrop.change(frame, backdrop(keys));
	}

	void changeCard(const Reader &value, uint64_t frame, uint64_t ramp)
	{
		const std::optional<Card> card = readCard(value);
		if (ramp && !(card && scene_.card.at(frame)))
			value.fail("a ramp needs a card at both ends; to slide one in or out, "
				   "give it a rect outside the frame");

		scene_.card.change(frame, card, ramp);
	}

	/* Whether any key concerns the backdrop. */
	bool updateSource(const Reader &keys)
	{
		const Reader image = keys["image"];
		const Reader chart = keys["chart"];
		const Reader space = keys["space"];
		const Reader black = keys["black_level"];

		if (image.present() && chart.present())
			chart.fail("give an image or a chart, not both");

		/* A black level belongs to one file, so a cut forgets it. */
		if (image.present()) {
			const std::string name = image.text();
			if (name.empty())
				image.fail("expected the name of a picture");

			source_ = { Kind::Image, folder_ / expandHome(name), source_.cameraSpace, {} };
		} else if (chart.present()) {
			const bool grey = chart.choice({ "colorchecker", "grey", "gray" }) > 0;
			source_ = { grey ? Kind::Grey : Kind::ColorChecker, {}, source_.cameraSpace, {} };
		}

		if (space.present())
			source_.cameraSpace = space.choice({ "srgb", "camera" }) == 1;
		if (black.present())
			source_.blackLevel = black.number(kBlackLevel);

		return image.present() || chart.present() || space.present() || black.present();
	}

	std::shared_ptr<const Backdrop> backdrop(const Reader &keys)
	{
		std::shared_ptr<const Backdrop> &backdrop = loaded_[source_];

		if (!backdrop) {
			if (std::optional<Backdrop> fresh = load(keys))
				backdrop = std::make_shared<Backdrop>(std::move(*fresh));
		}

		return backdrop;
	}

	std::optional<Backdrop> load(const Reader &keys)
	{
		const Reader blamed = keys["image"].present() ? keys["image"] : keys;
		std::optional<imageio::Picture> photograph;

		if (source_.kind == Kind::Image) {
			try {
				photograph = imageio::read(source_.file, { source_.cameraSpace, source_.blackLevel });
			} catch (const base::Error &error) {
				blamed.fail(error.what());
				return {};
			}
		}

		if (source_.blackLevel && !(photograph && photograph->raw))
			keys["black_level"].fail("only a DNG or a headerless Bayer image has one");

		if (!photograph)
			return source_.kind == Kind::Grey ? Backdrop::grey(source_.cameraSpace)
							  : Backdrop::colorChecker(source_.cameraSpace);

		pixels_ += photograph->pixels.size();
		if (pixels_ > kMaxScenePixels)
			blamed.fail("the scene's pictures exceed " + std::to_string(kMaxScenePixels >> 20) +
				    " megapixels in all");

		return Backdrop::photograph(std::move(*photograph), source_.cameraSpace, activeArea_);
	}

	std::filesystem::path folder_;
	base::Size activeArea_;
	Scene scene_;
	Source source_;
	std::map<Source, std::shared_ptr<const Backdrop>> loaded_;
	std::size_t pixels_ = 0;
};

} /* namespace */

std::filesystem::path expandHome(const std::filesystem::path &path)
{
	const char *home = std::getenv("HOME");
	if (!home || !path.native().starts_with("~/"))
		return path;

	return home + path.native().substr(1);
}

Scene readSceneFile(const std::filesystem::path &file, base::Size activeArea)
{
	base::ErrorLog log;
	config::Document document;
	if (config::Document::load(file, document, log))
		throw base::Error(log);

	if (document.root.kind != config::Node::Kind::Map)
		throw base::Error(file.string(), "neither a picture nor a scene with an image or a chart key");

	Scene scene = SceneParser(file.parent_path(), activeArea).parse(Reader(document, log));
	if (log.error())
		throw base::Error(log);

	return scene;
}

} /* namespace acamera::sim */
