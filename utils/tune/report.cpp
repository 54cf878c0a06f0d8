/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A page of plots of a tuning
 */

#include "tune/report.h"

#include <iomanip>
#include <sstream>

#include "config/encoding.h"
#include "config/outline.h"
#include "imageio/plot.h"
#include "tune/files.h"

namespace acamera::tune {

namespace {

using config::Outline;
using plot::escaped;
using plot::Plot;

constexpr char kHead[] = R"(<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px sans-serif; max-width: 900px; margin: 2em auto; padding: 0 1em; color: #222; background: white }
figure { display: inline-block; margin: 0 1.5em 1em 0; vertical-align: top }
figcaption { font-size: 13px }
pre { white-space: pre-wrap; max-height: 20em; overflow: auto; background: #f4f4f4; padding: 1em }
td { padding: 0 .6em; text-align: right; font-variant-numeric: tabular-nums }
</style>
)";

std::string brief(double number)
{
	return config::numberText(rounded(number, 3));
}

std::string kelvinText(double kelvin)
{
	return std::to_string(std::lround(kelvin)) + " K";
}

std::string openingComment(std::string_view source)
{
	std::istringstream lines(config::toUtf8(source));
	std::string comment;

	for (std::string line; std::getline(lines, line) && line.starts_with('#');)
		comment += line.substr(line.starts_with("# ") ? 2 : 1) + '\n';

	return comment;
}

enum class FirstRow : uint8_t {
	Top,
	Bottom,
};

/* From white for the least value to dark blue for the most. */
void drawGrid(std::ostream &out, const std::string &caption, const std::vector<double> &values, std::size_t columns,
	      FirstRow firstRow = FirstRow::Top)
{
	const auto [lowest, highest] = std::ranges::minmax(values);
	const std::size_t rows = values.size() / columns;

	out << "<figure><svg width='260' height='190' viewBox='0 0 " << columns << ' ' << rows
	    << "' preserveAspectRatio='none' shape-rendering='crispEdges' style='outline: 1px solid #ccc'>";

	for (std::size_t i = 0; i < values.size(); i++) {
		const double share = highest > lowest ? (values[i] - lowest) / (highest - lowest) : 0.5;

		out << "<path d='M" << i % columns << ' '
		    << (firstRow == FirstRow::Bottom ? rows - 1 - i / columns : i / columns)
		    << "h1v1h-1' fill='hsl(205,80%," << std::lround(98 - 78 * share) << "%)'/>";
	}

	out << "</svg><figcaption>" << escaped(caption) << "<br>" << brief(lowest) << " (light) to " << brief(highest)
	    << " (dark)</figcaption></figure>\n";
}

Plot::Line evenLine(const std::string &label, const std::vector<double> &values)
{
	Plot::Line line{ label };
	for (std::size_t i = 0; i < values.size(); i++)
		line.points.push_back({ i / (values.size() - 1.0), values[i] });

	return line;
}

void showWhiteBalance(std::ostream &out, const core::AwbTuning &awb)
{
	const core::LightPriorTuning &prior = awb.estimator.prior;
	const core::Locus locus = prior.curve();

	Plot colours{ "The locus",
		      "red over green",
		      "blue over green",
		      { { prior.locus.empty() ? "typical" : "tuned" },
			{ "measured", {}, true },
			{ "extra lights", {}, true } } };
	Plot gains{ "Gains", "kelvin", "gain", { { "blue" }, { "red" } } };

	for (int mireds = 430; mireds >= 100; mireds -= 5) {
		const core::Chroma white = locus.white({ 1e6 / mireds, 0 });

		colours.lines[0].points.push_back({ white.red, white.blue });
		gains.lines[0].points.push_back({ 1e3 / mireds, 1 / white.blue });
		gains.lines[1].points.push_back({ 1e3 / mireds, 1 / white.red });
	}
	gains.xLabel = "thousands of kelvin";

	for (const core::LocusPoint &point : prior.locus)
		colours.lines[1].points.push_back({ point.white.red, point.white.blue });
	for (const core::ExtraLight &light : prior.extraLights)
		colours.lines[2].points.push_back({ light.white.red, light.white.blue });

	out << "<h2>White balance</h2>\n" << plot::toSvg({ colours, gains });

	if (prior.mesh) {
		drawGrid(out, "Mesh weights: red across, blue upwards", prior.mesh->weights, prior.mesh->red.size(),
			 FirstRow::Bottom);
		if (!prior.mesh->kelvin.empty())
			drawGrid(out, "Mesh temperatures", prior.mesh->kelvin, prior.mesh->red.size(),
				 FirstRow::Bottom);
	}
	if (awb.estimator.model)
		drawGrid(out, "The learnt bias: warmer to the right", awb.estimator.model->bias,
			 core::ColourPlane::kColumns);
}

void showColour(std::ostream &out, const core::ColourTuning &colour)
{
	out << "<h2>Colour matrices</h2>\n" << (colour.lights.empty() ? "<p>The identity.</p>\n" : "");

	for (const core::ColourTuning::Light &light : colour.lights) {
		out << "<figure><table>";
		for (std::size_t i = 0; i < light.matrix.size(); i++)
			out << (i % 3 ? "" : "<tr>") << "<td>" << std::fixed << std::setprecision(3) << light.matrix[i];
		out << "</table><figcaption>" << kelvinText(light.kelvin) << "</figcaption></figure>\n";
	}
}

void showShading(std::ostream &out, const core::ShadingTuning &shading)
{
	constexpr std::array kColours{ "Red", "Green", "Blue" };

	out << "<h2>Shading</h2>\n" << (shading.corrects() ? "" : "<p>No correction.</p>\n");

	for (const core::ShadingTuning::Light &light : shading.lights) {
		for (std::size_t colour = 0; colour < kColours.size(); colour++)
			drawGrid(out,
				 kColours[colour] + (" at " + kelvinText(light.kelvin)) +
					 (light.white.empty() ? "" : ", off the locus"),
				 light.gains[colour], shading.columns);
	}

	if (shading.radial)
		out << plot::toSvg(
			{ { "Radial",
			    "radius squared",
			    "gain",
			    { evenLine("blue", shading.radial->gains[2]), evenLine("red", shading.radial->gains[0]),
			      evenLine("green", shading.radial->gains[1]) } } });
}

void showTone(std::ostream &out, const core::Tuning &tuning)
{
	Plot gamma{ "Gamma", "linear level", "output" };
	const auto addGamma = [&](const std::string &label, core::GammaTuning curves) {
		curves.bright.reset();
		curves.dark.reset();

		gamma.lines.push_back(evenLine(label, *core::Gamma(curves).prepare({}, core::Seconds(1)).table));
	};

	addGamma("main", tuning.gamma);
	for (const auto &[label, variant] :
	     { std::pair("bright", tuning.gamma.bright), std::pair("dark", tuning.gamma.dark) }) {
		if (variant)
			addGamma(label, { .curve = variant->curve, .bright = {}, .dark = {}, .autoLevel = {} });
	}

	std::vector<double> shape = tuning.tone.shape;
	for (unsigned int node = 0; tuning.tone.shape.empty() && node <= 64; node++)
		shape.push_back(node / 64.0 *
				std::sqrt(core::ToneCurve{ tuning.tone.mode }.fullGain(node * node / 4096.0)));

	out << "<h2>Tone</h2>\n"
	    << plot::toSvg({ gamma,
			     { "The WDR curve at full strength",
			       "root of the input",
			       "root of the output",
			       { evenLine("shape", shape) } } });
}

Plot routePlot(const core::RouteTuning &routes)
{
	Plot plot{ "Exposure routes", "milliseconds", "gain" };

	for (const auto &[label, route] : { std::pair("normal", routes.balanced), std::pair("short", routes.shortTime),
					    std::pair("long", routes.timeFirst) }) {
		const double longest = std::min(route.maxTime.count(), 1 / routes.defaultFps) * 1e3;
		const double highest = std::min(routes.maxAnalogueGain, 32.0);
		std::vector<Plot::Point> points{ { 0, 1 } };

		for (const core::Route::Stage &stage : route.stages) {
			points.push_back({ std::min(stage.time.count() * 1e3, longest), points.back().y });
			points.push_back({ points.back().x, std::min(stage.gain, highest) });
		}

		points.push_back({ longest, points.back().y });
		points.push_back({ longest, highest });
		plot.lines.push_back({ label, points });
	}

	return plot;
}

/* Every curve in the schema that is not a constant, so that none can be forgotten. */
void addCurves(const Outline &entry, const std::string &path, std::vector<Plot> &plots)
{
	for (const Outline &child : entry.children)
		addCurves(child,
			  entry.type == Outline::Type::Sections ? std::string(child.key.name)
								: path + "." + std::string(child.key.name),
			  plots);

	if (entry.type != Outline::Type::Curve || entry.numbers.size() < 4)
		return;

	const bool inStops = entry.xRange.min == core::kGainRange.min;
	const std::string_view meaning = entry.key.meaning;
	const std::string_view against =
		meaning.substr(std::min(meaning.find("against "), meaning.size())).substr(0, 60);
	const std::string axis(
		against.substr(std::min<std::size_t>(8, against.size()), against.find_first_of(".;,") - 8));

	Plot &plot = plots.emplace_back(
		Plot{ path, (axis.empty() ? "gain" : axis) + (inStops ? ", in stops" : ""), "", { {} } });
	for (std::size_t i = 0; i < entry.numbers.size(); i += 2)
		plot.lines[0].points.push_back(
			{ inStops ? std::log2(entry.numbers[i]) : entry.numbers[i], entry.numbers[i + 1] });
}

} /* namespace */

std::string reportPage(const core::Tuning &tuning, const std::string &name, std::string_view source)
{
	const std::string title = escaped(config::toUtf8(name));
	const std::string comment = openingComment(source);

	std::ostringstream out;
	out << kHead << "<title>" << title << "</title>\n<h1>" << title << "</h1>\n";
	if (!comment.empty())
		out << "<pre>" << escaped(comment) << "</pre>\n";

	showWhiteBalance(out, tuning.awb);
	showColour(out, tuning.colour);
	showShading(out, tuning.shading);
	showTone(out, tuning);

	core::Tuning copy = tuning;
	std::vector<Plot> curves{ routePlot(tuning.agc.routes) };
	addCurves(Outline::ofValues([&](config::Schema &schema) { copy.defineSchema(schema); }), "", curves);

	out << "<h2>Exposure and gain</h2>\n" << plot::toSvg(curves) << "</html>\n";
	return out.str();
}

} /* namespace acamera::tune */
