/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The pipeline handler on the patched kernel
 */

#include <cstdlib>
#include <fstream>

#include "libcamera/internal/mapped_framebuffer.h"

#include "imageio/writer.h"
#include "support/window_scene.h"
#include "system/simulated.h"

#include "extension_registers.h"
#include "register_log.h"

namespace acamera::test {

namespace {

constexpr Area kSky{ 0.62, 0.25, 0.03, 0.2 };
constexpr uint32_t kGammaTable = 0x18280;

/* Where the guest may write. */
std::filesystem::path outputFolder()
{
	const char *name = std::getenv("ACAMERA_TEST_OUTPUT");
	if (!name)
		throw std::runtime_error("ACAMERA_TEST_OUTPUT is not set: use test/kernel/patches/run");

	return name;
}

void savePicture(const Request &request, const std::string &name)
{
	const auto &[stream, buffer] = *request.buffers().begin();
	const StreamConfiguration &config = stream->configuration();
	const MappedFrameBuffer memory(buffer, MappedFrameBuffer::MapFlag::Read);

	std::vector<uint8_t> rgb;
	for (unsigned int y = 0; y < config.size.height; y++) {
		for (unsigned int x = 0; x < config.size.width; x++) {
			const uint8_t *bgrx = &memory.planes()[0][y * config.stride + 4 * x];
			rgb.insert(rgb.end(), { bgrx[2], bgrx[1], bgrx[0] });
		}
	}

	imageio::writePng(outputFolder() / name, { config.size.width, config.size.height }, rgb);
}

Shot photograph(Client &client, unsigned int frames, const std::string &name, const Script::Setter &setter = {})
{
	const auto saveLast = [&](const Shot &shot, const Request &request) {
		if (shot.request == frames - 1)
			savePicture(request, name);
	};

	client.configure(formats::XRGB8888, kSmall);
	return client.run({ .frames = frames, .atStart = fixedFocus(setter), .eachShot = saveLast, .views = true })
		.back();
}

bool offers(Client &client, const ControlId &control)
{
	return client.camera().controls().count(&control);
}

TEST(Handler, ItFindsNoExtensionInTheStockKernel)
{
	SIMULATE(.options = { "--driver", "linux-7.3" });

	Client client;
	EXPECT_FALSE(offers(client, controls::Sharpness));
	EXPECT_FALSE(offers(client, controls::draft::NoiseReductionMode));
}

TEST(Handler, ItFindsTheExtensionAndRunsItsUnits)
{
	SIMULATE(.sensor = "imx219", .scene = "{chart: colorchecker, lux: 20}", .options = { "--driver", "extended" });

	Client client;
	EXPECT_TRUE(offers(client, controls::Sharpness));
	EXPECT_TRUE(offers(client, controls::draft::NoiseReductionMode));

	/* The driver switches Temper off as the stream ends, so look before then. */
	c55::ExtensionSettings running;
	const auto look = [&](const Shot &shot, const Request &) {
		if (shot.request == 3)
			running = kernel::decodeExtensionRegisters(bothSpaces()[0]);
	};

	client.configure(formats::NV12, { 640, 480 });
	client.run({ .frames = 8, .eachShot = look });

	EXPECT_TRUE(running.squareRoot.enabled);
	EXPECT_TRUE(running.sinter.enabled);
	EXPECT_TRUE(running.temper.enabled);
	EXPECT_TRUE(running.cnr.enabled);
	EXPECT_TRUE(running.sharpen[c55::FullResolution].enabled);
	EXPECT_NE(running.focus.roi_x[1], c55::FocusConfig().roi_x[1]);
}

TEST(Handler, ItStreamsWithoutTheUnitsThatAreNotFitted)
{
	SIMULATE(.options = { "--driver", "extended", "--unfitted",
			      "iridix-local,iridix-global,sinter,sinter-lite,temper,cnr" });

	Client client;
	EXPECT_TRUE(offers(client, controls::Sharpness));
	EXPECT_FALSE(offers(client, controls::draft::NoiseReductionMode));

	client.configure(formats::XRGB8888, kSmall);
	expectTrueMetadata(client.run({ .frames = 4 }));
}

TEST(Handler, IridixLiftsTheShadows)
{
	SIMULATE(WindowScene::with({ .options = { "--driver", "extended", "--output", outputFolder() } }));

	Client client;
	const Shot on = photograph(client, 20, "iridix-on.png");
	const kernel::ConfigSpace registersOn = bothSpaces()[0];

	const Shot off = photograph(client, 6, "iridix-off.png", [&](ControlList &controls) {
		controls.set(controls::WdrMode, controls::WdrOff);
		setManualExposure(controls, on[controls::ExposureTime], on[controls::AnalogueGain]);
	});
	const kernel::ConfigSpace registersOff = bothSpaces()[0];

	/* Neither the exposure nor the gamma table accounts for the difference. */
	ASSERT_NEAR(on.exposureUs() / off.exposureUs(), 1.0, 0.03);
	for (uint32_t node = 0; node < c55::kGammaNodes; node++)
		ASSERT_EQ(registersOn.word(kGammaTable + 4 * node), registersOff.word(kGammaTable + 4 * node));
	ASSERT_TRUE(kernel::decodeExtensionRegisters(registersOn).iridix.enabled);
	ASSERT_FALSE(kernel::decodeExtensionRegisters(registersOff).iridix.enabled);

	const auto lift = [&](const Area &area) {
		return on.views[0].mean(area).luminance() / off.views[0].mean(area).luminance();
	};
	const double shadows = lift(WindowScene::kCupboard);

	EXPECT_GT(shadows, 4.0);
	EXPECT_LT(lift(kSky), shadows / 2);
	EXPECT_LT(on.views[0].mean(kSky).luminance(), 0.95);

	std::ofstream(outputFolder() / "iridix.txt")
		<< "Iridix lifts the shadows " << shadows << " times, and the sky " << lift(kSky) << " times\n";
}

} /* namespace */

} /* namespace acamera::test */
