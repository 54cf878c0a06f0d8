/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's pixel pipeline and statistics on the CPU
 */

#include "softisp/processor.h"

#include <atomic>
#include <cerrno>

#include "base/thread_pool.h"
#include "softisp/chain.h"

namespace acamera::softisp {

namespace {

/* Each strip computes some of its neighbours' rows again, but a thread that is held up delays less. */
constexpr unsigned int kStripsPerThread = 2;

bool usable(const RawView &view, Size size)
{
	return view.samples && view.size == size && size.width >= 2 && size.height >= 2 &&
	       view.samplesPerRow >= size.width && view.bitDepth >= 1 && view.bitDepth <= 16;
}

} /* namespace */

class Processor::Private
{
public:
	Private(unsigned int threads, DemosaicMethod demosaic)
		: threads_(threads), demosaic_(demosaic), pools_(threads_.size())
	{
	}

	c55::Statistics process(FrameContext frame, const Outputs &outputs);

	TemperHistory history;

private:
	void prepare(FrameContext &frame, const Outputs &outputs);

	base::ThreadPool threads_;
	DemosaicMethod demosaic_;
	std::vector<LinePool> pools_;
	ShadingMap shading_;
	IridixTables iridix_;
	std::array<PipeSetup, c55::kPipes> pipes_;
};

void Processor::Private::prepare(FrameContext &frame, const Outputs &outputs)
{
	const c55::IspSettings &settings = *frame.settings;

	if (frame.raw && settings.mesh.enabled) {
		shading_.update(settings.mesh, settings.meshSelection, frame.size, frame.raw->order);
		frame.shading = &shading_;
	}

	if (frame.raw && settings.extension.iridix.enabled) {
		iridix_.update(*frame.raw, settings, frame.shading);
		frame.iridix = &iridix_;
	}

	if (frame.raw && settings.extension.temper.enabled) {
		history.beginFrame(frame.size);
		frame.history = &history;
	} else {
		history.forget();
	}

	frame.demosaic = demosaic_;

	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++) {
		const std::optional<Output> &output = outputs[pipe];
		if (!output || !output->planes[0].data)
			continue;

		if (output->format == OutputFormat::Bayer16) {
			if (frame.raw)
				frame.bypasses.push_back(&*output);
		} else if (pipes_[pipe].update(*output, frame.size, settings, static_cast<c55::Pipe>(pipe))) {
			frame.pipes.push_back(&pipes_[pipe]);
		}
	}
}

c55::Statistics Processor::Private::process(FrameContext frame, const Outputs &outputs)
{
	prepare(frame, outputs);

	const unsigned int strips = threads_.size() == 1 ? 1 : threads_.size() * kStripsPerThread;
	const unsigned int height = frame.size.height;
	std::atomic<unsigned int> nextStrip = 0;
	std::vector<std::unique_ptr<Chain>> chains(threads_.size());

	threads_.run([&](unsigned int thread) {
		pools_[thread].recycle();
		chains[thread] = std::make_unique<Chain>(pools_[thread], frame);

		for (unsigned int strip = nextStrip++; strip < strips; strip = nextStrip++)
			chains[thread]->processStrip(strip * height / strips, (strip + 1) * height / strips);
	});

	Meters &meters = chains[0]->meters();
	for (unsigned int thread = 1; thread < chains.size(); thread++)
		meters.merge(chains[thread]->meters());

	return meters.result();
}

Processor::Processor(unsigned int threads, DemosaicMethod demosaic) : d_(std::make_unique<Private>(threads, demosaic))
{
}

Processor::~Processor() = default;

void Processor::forgetHistory()
{
	d_->history.forget();
}

int Processor::process(const RawView &raw, const c55::IspSettings &settings, const Outputs &outputs,
		       c55::Statistics &statistics)
{
	FrameContext frame;
	frame.size = raw.size;
	frame.raw = &raw;
	frame.settings = &settings;

	const bool valid = usable(raw, raw.size);
	statistics = valid ? d_->process(frame, outputs) : c55::Statistics{};

	return valid ? 0 : -EINVAL;
}

int Processor::processRgb(const std::array<RawView, 3> &planes, const c55::IspSettings &settings,
			  const Outputs &outputs, c55::Statistics &statistics)
{
	FrameContext frame;
	frame.size = planes[0].size;
	frame.rgb = &planes;
	frame.settings = &settings;

	const bool valid = std::ranges::all_of(planes, [&](const RawView &plane) { return usable(plane, frame.size); });
	statistics = valid ? d_->process(frame, outputs) : c55::Statistics{};

	return valid ? 0 : -EINVAL;
}

} /* namespace acamera::softisp */
