/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * renegotiate: change a running pipeline's caps, which gst-launch-1.0 cannot do
 */

#include <cstdlib>
#include <iostream>
#include <span>

#include <gst/gst.h>

namespace {

struct Schedule {
	void apply() const { gst_util_set_object_arg(G_OBJECT(filter), "caps", caps[frame / framesEach]); }

	GstElement *filter;
	std::span<char *> caps;
	std::size_t framesEach;
	std::size_t frame = 0;
};

GstPadProbeReturn countFrame([[maybe_unused]] GstPad *pad, [[maybe_unused]] GstPadProbeInfo *info, gpointer data)
{
	Schedule &schedule = *static_cast<Schedule *>(data);

	if (++schedule.frame % schedule.framesEach == 0 && schedule.frame / schedule.framesEach < schedule.caps.size())
		schedule.apply();

	return GST_PAD_PROBE_OK;
}

int fail(const GError *error)
{
	std::cerr << "renegotiate: " << error->message << '\n';
	return 1;
}

} /* namespace */

int main(int argc, char **argv)
{
	gst_init(&argc, &argv);

	const std::size_t framesEach = argc > 3 ? std::strtoul(argv[2], nullptr, 10) : 0;
	if (!framesEach) {
		std::cerr << "usage: renegotiate PIPELINE FRAMES CAPS...\n"
			  << "Gives the element named \"filter\" each of the caps for that many frames.\n";
		return 2;
	}

	g_autoptr(GError) error = nullptr;
	g_autoptr(GstElement) pipeline = gst_parse_launch(argv[1], &error);
	if (error)
		return fail(error);

	g_autoptr(GstElement) filter = gst_bin_get_by_name(GST_BIN(pipeline), "filter");
	if (!filter) {
		std::cerr << "renegotiate: the pipeline has no element named \"filter\"\n";
		return 2;
	}

	Schedule schedule{ filter, std::span(argv, argc).subspan(3), framesEach };
	schedule.apply();

	g_autoptr(GstPad) pad = gst_element_get_static_pad(filter, "src");
	gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_BUFFER, countFrame, &schedule, nullptr);

	g_autoptr(GstBus) bus = gst_element_get_bus(pipeline);
	gst_element_set_state(pipeline, GST_STATE_PLAYING);

	g_autoptr(GstMessage) message = nullptr;
	do {
		gst_clear_message(&message);
		message = gst_bus_timed_pop(bus, GST_CLOCK_TIME_NONE);
	} while (GST_MESSAGE_TYPE(message) != GST_MESSAGE_EOS && GST_MESSAGE_TYPE(message) != GST_MESSAGE_ERROR);

	gst_element_set_state(pipeline, GST_STATE_NULL);
	if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_EOS)
		return 0;

	gst_message_parse_error(message, &error, nullptr);
	return fail(error);
}
