/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Made-up calibration files in the vendors' forms
 */

#include "tune/vendor_samples.h"

#include <algorithm>
#include <cmath>
#include <elf.h>

namespace acamera::test {

namespace {

template<typename Value> std::vector<int64_t> series(unsigned int count, const Value &value)
{
	std::vector<int64_t> values(count);
	for (unsigned int i = 0; i < count; i++)
		values[i] = std::llround(value(i));

	return values;
}

MadeTable curve(std::vector<int64_t> pairs)
{
	return { std::move(pairs), 2, 2 };
}

MadeTable gamma(double power)
{
	return { series(129, [=](unsigned int i) { return 4095 * std::pow(i / 128.0, power); }) };
}

std::string symbolOf(std::string name)
{
	for (char &letter : name)
		letter = std::tolower(letter);

	return name == "awb_colour_preference" ? name : "calibration_" + name;
}

template<typename T> void append(std::string &bytes, const T &value, std::size_t size = sizeof(T))
{
	bytes.append(reinterpret_cast<const char *>(&value), size);
}

} /* namespace */

MadeTables staticTables()
{
	const auto fromMiddle = [](unsigned int i, unsigned int side) {
		const unsigned int row = i / side;
		return std::hypot(i % side - (side - 1) / 2.0, row - (side - 1) / 2.0);
	};

	MadeTables tables{
		{ "STATIC_WB", { { 464, 256, 256, 482 } } },
		{ "COLOR_TEMP", { { 111, 154, 200, 250, 350 } } },
		{ "CT_RG_POS_CALC", { { 198, 223, 256, 301, 399 } } },
		{ "CT_BG_POS_CALC", { { 348, 301, 256, 222, 163 } } },
		{ "RG_POS", { series(15, [](unsigned int i) { return 176 + 16 * i; }) } },
		{ "BG_POS", { series(15, [](unsigned int i) { return 144 + 16 * i; }) } },
		{ "MESH_RGBG_WEIGHT",
		  { series(225,
			   [](unsigned int i) { return std::max(256 - 40 * std::abs(int(i % 15 + i / 15) - 13), 0); }),
		    2, 15 } },
		{ "MESH_COLOR_TEMPERATURE",
		  { series(225, [](unsigned int i) { return 214 + 8 * (int(i % 15) - int(i / 15)); }), 2, 15 } },
		{ "LIGHT_SRC", { { 269, 217, 299, 211 }, 2, 2 } },
		{ "MESH_LS_WEIGHT",
		  { series(225, [&](unsigned int i) { return 200 * std::exp(-fromMiddle(i, 15)); }), 2, 15 } },
		{ "AWB_WARMING_LS_A", { { 266, 256, 240 } } },
		{ "AWB_WARMING_LS_D50", { { 256, 256, 256 } } },
		{ "AWB_WARMING_LS_D75", { { 252, 256, 262 } } },
		{ "AWB_SCENE_PRESETS",
		  { { 256, 256, 280, 230, 170, 390, 220, 310, 220, 300, 320, 210, 190, 350 }, 2, 2 } },
		{ "SKY_LUX_TH", { { 10000 } } },
		{ "EVTOLUX_EV_LUT", { { 4 << 18, 6 << 18, 8 << 18 }, 4 } },
		{ "EVTOLUX_LUX_LUT", { { 24000, 6000, 1500 }, 4 } },
		{ "MT_ABSOLUTE_LS_A_CCM", { { 354, 0x8065, 3, 0x805f, 421, 0x8046, 0x8005, 0x811d, 546 } } },
		{ "MT_ABSOLUTE_LS_U30_CCM", { { 356, 0x8067, 3, 0x805c, 419, 0x8047, 0x8004, 0x810e, 530 } } },
		{ "MT_ABSOLUTE_LS_D40_CCM", { { 370, 0x8074, 2, 0x8048, 404, 0x804c, 1, 0x80c9, 456 } } },
		{ "MT_ABSOLUTE_LS_D50_CCM", { { 379, 0x807b, 0, 0x803d, 400, 0x8053, 1, 0x80b1, 432 } } },
		{ "CCM_TEMPER_THRESHOLD", { { 2700, 2900, 3200, 3800, 4200, 4900, 1, 0 }, 4 } },
		{ "SHADING_RADIAL_CENTRE_AND_MULT",
		  { { 960, 540, 1770, 1770, 960, 540, 1770, 1770, 960, 540, 1770, 1770, 0, 0, 0, 0 } } },
		{ "GAMMA_EV1", gamma(0.48) },
		{ "GAMMA_EV2", gamma(0.55) },
		{ "IRIDIX_ASYMMETRY", { series(65, [](unsigned int i) { return 1048575 * std::sqrt(i / 64.0); }), 4 } },
		{ "NOISE_PROFILE", { series(128, [](unsigned int i) { return 9 * std::log2(i + 2); }), 1 } },
	};

	for (const std::string channel : { "R", "GR", "GB", "B" })
		tables["BLACK_LEVEL_" + channel] = curve({ 0, 200, 128, 204 });

	for (const std::string colour : { "R", "G", "B" }) {
		tables["SHADING_RADIAL_" + colour] = { series(129, [](unsigned int i) { return 4096 + i; }) };
		for (const char *light : { "SHADING_LS_A_", "SHADING_LS_TL84_", "SHADING_LS_D65_" })
			tables[light + colour] = {
				series(64, [&](unsigned int i) { return 63 + 1.5 * std::pow(fromMiddle(i, 8), 2); }), 1
			};
	}

	return tables;
}

MadeTables dynamicTables()
{
	MadeTables tables{
		{ "AE_CONTROL", { { 20, 205, 0, 77, 15, 98, 95, 1, 8 }, 4 } },
		{ "AE_CONTROL_HDR_TARGET", curve({ 0, 100, 1024, 200 }) },
		{ "AE_CORRECTION", { { 128, 128, 96 }, 1 } },
		{ "AE_EXPOSURE_CORRECTION", { { 1600, 640000, 6400000 }, 4 } },
		{ "CMOS_CONTROL", { { 1, 50, 0, 0, 0, 0, 1, 2000, 128, 32, 96, 16, 0, 0, 0, 0, 0, 2 }, 4 } },
		{ "CMOS_EXPOSURE_PARTITION_LUTS",
		  { { 10, 2, 30, 4, 60, 6, 100, 8, 0, 0, 30, 1, 0, 0, 0, 0, 0, 0, 0, 0 }, 2, 10 } },
		{ "EVTOLUX_PROBABILITY_ENABLE", { { 0 }, 1 } },
		{ "AWB_COLOUR_PREFERENCE", { { 7500, 6000, 4700, 2800 } } },
		{ "AWB_MIX_LIGHT_PARAMETERS", { { 1, 500, 3000, 2000, 330, 5, 260, 252, 0 }, 4 } },
		{ "AWB_BG_MAX_GAIN", curve({ 0, 100, 1792, 200 }) },
		{ "AWB_AVG_COEF", { { 10 }, 1 } },
		{ "CCM_ONE_GAIN_THRESHOLD", { { 1792 } } },
		{ "EXPOSURE_RATIO_ADJUSTMENT", curve({ 256, 256, 4096, 200 }) },
		{ "AUTO_LEVEL_CONTROL", { { 1, 99, 0, 20, 75, 15, 1 }, 4 } },
		{ "SATURATION_STRENGTH", curve({ 0, 128, 1024, 96 }) },
		{ "MESH_SHADING_STRENGTH", curve({ 0, 4096, 768, 4096, 1280, 2048 }) },
		{ "CUSTOM_SETTINGS_CONTEXT", { { 0x18e88, 1, 0, 1, 0x1abfc, 1 << 2, 0x1c, 1, 0, 0, 0, 0 }, 4, 4 } },
		{ "GAMMA_THRESHOLD", { { 1, 12 << 18, 14 << 18 }, 4 } },
		{ "IRIDIX8_STRENGTH_DK_ENH_CONTROL",
		  { { 20, 95, 800, 2000, 8, 20, 7680, 12800, 5, 80, 40, 7680, 10240, 6, 0 }, 4 } },
		{ "IRIDIX_EV_LIM_FULL_STR", { { 2600000 }, 4 } },
		{ "IRIDIX_EV_LIM_NO_STR", { { 3750000, 3574729 }, 4 } },
		{ "IRIDIX_STRENGTH_MAXIMUM", { { 128 }, 1 } },
		{ "IRIDIX_AVG_COEF", { { 20 }, 1 } },
		{ "SINTER_RADIAL_LUT", { series(33, [](unsigned int i) { return i / 2; }), 1 } },
		{ "SINTER_RADIAL_PARAMS", { { 1, 960, 540, 1770 } } },
		{ "TEMPER_STRENGTH", curve({ 0, 110, 1280, 160 }) },
		{ "CNR_UV_DELTA12_SLOPE", curve({ 0, 1500, 1280, 5000 }) },
		{ "DP_THRESHOLD", curve({ 0, 300, 1280, 64 }) },
		{ "DP_SLOPE", curve({ 0, 170, 1280, 1800 }) },
		{ "AF_LMS",
		  { { 4480,  4480, 4480, 7680, 7680, 7680,   57600, 57600,  57600, 60000, 60000,
		      60000, 11,   6,	 2,    30,   131072, 65536, 131072, 32768, 0 },
		    4 } },
	};

	for (const char *name : { "SINTER_STRENGTH", "SINTER_STRENGTH1", "SINTER_STRENGTH4" })
		tables[name] = curve({ 0, 50, 1280, 120 });
	for (const char *name : { "SINTER_THRESH1", "SINTER_THRESH4", "SHARP_ALT_D", "SHARP_ALT_DU", "SHARP_ALT_UD",
				  "SHARPEN_FR", "SHARPEN_DS1" })
		tables[name] = curve({ 0, 24, 1280, 10 });
	for (const std::string algorithm : { "AE", "AWB", "AF" }) {
		for (const char *direction : { "_ZONE_WGHT_HOR", "_ZONE_WGHT_VER" })
			tables[algorithm + direction] = { { 4, 8, 12, 12, 12, 8, 4 } };
	}

	return tables;
}

std::string asC(const MadeTables &tables, const std::string &function)
{
	std::string definitions = "#include \"acamera_command_api.h\"\n\n";
	std::string assignments;

	for (const auto &[name, table] : tables) {
		const std::string symbol = symbolOf(name);

		definitions += "static uint" + std::to_string(8 * table.bytes) + "_t _" + symbol + "[]" +
			       (table.columns ? "[" + std::to_string(table.columns) + "]" : "") + " = {";
		for (const int64_t value : table.values)
			definitions += std::to_string(value) + ", ";

		definitions.append("};\nstatic LookupTable ").append(symbol).append(" = {.ptr = _").append(symbol);
		definitions.append(", .rows = sizeof(_")
			.append(symbol)
			.append(") / sizeof(_")
			.append(symbol)
			.append("[0]), .cols = 2};\n");
		assignments.append("\tc->calibrations[CALIBRATION_")
			.append(name)
			.append("] = &")
			.append(symbol)
			.append(";\n");
	}

	return definitions + "\nuint32_t " + function + "(ACameraCalibrations *c)\n{\n" + assignments +
	       "\treturn 0;\n}\n";
}

std::string asLibrary(const MadeTables &staticHalf, const MadeTables &dynamicHalf, const LibraryQuirks &quirks)
{
	constexpr uint64_t kDataAddress = 0x21000;
	constexpr uint64_t kZerosAddress = 0x91000;
	constexpr uint16_t kDataSection = 1;
	constexpr uint16_t kZerosSection = 2;

	std::string data, relocations, symbols(sizeof(Elf64_Sym), '\0'), names(1, '\0');
	uint64_t zeros = 0;

	const auto addSymbol = [&](const std::string &name, unsigned int type, uint16_t section, uint64_t address,
				   uint64_t size) {
		append(symbols,
		       Elf64_Sym{ static_cast<uint32_t>(names.size()),
				  static_cast<uint8_t>(ELF64_ST_INFO(STB_LOCAL, type)), 0, section, address, size });
		names.append(name).push_back('\0');
	};

	for (const auto &[file, tables] : { std::pair("static_calibrations_demo.c", &staticHalf),
					    std::pair("dynamic_calibration_demo.c", &dynamicHalf) }) {
		addSymbol(file, STT_FILE, SHN_ABS, 0, 0);

		for (const auto &[name, table] : *tables) {
			const bool blank = std::ranges::count(table.values, 0) == std::ssize(table.values);
			const uint64_t address = blank ? kZerosAddress + zeros : kDataAddress + data.size();
			const uint64_t size = table.values.size() * table.bytes;

			addSymbol("_" + symbolOf(name), STT_OBJECT, blank ? kZerosSection : kDataSection, address,
				  size);
			zeros += blank ? size : 0;
			for (std::size_t i = 0; !blank && i < table.values.size(); i++)
				append(data, table.values[i], table.bytes);
			data.resize((data.size() + 7) / 8 * 8);

			const auto columns = static_cast<uint16_t>(table.columns ? table.columns : table.values.size());
			const std::vector<uint16_t> shape =
				quirks.descriptors.contains(name)
					? quirks.descriptors.at(name)
					: std::vector<uint16_t>{ uint16_t(table.values.size() / columns), columns,
								 uint16_t(table.bytes) };

			addSymbol(symbolOf(name), STT_OBJECT, kDataSection, kDataAddress + data.size(), 16);
			append(relocations, Elf64_Rela{ kDataAddress + data.size(), ELF64_R_INFO(0, R_AARCH64_RELATIVE),
							static_cast<int64_t>(address) });
			data.append(8, '\0');
			append(data, shape[0], 6);
			data.append(2, '\0');
		}
	}

	std::string body;
	std::string headers(sizeof(Elf64_Shdr), '\0');
	const auto addSection = [&](uint32_t type, uint64_t address, const std::string &bytes, uint64_t size,
				    uint32_t link, uint64_t entry) {
		append(headers,
		       Elf64_Shdr{ 0, type, 0, address, sizeof(Elf64_Ehdr) + body.size(), size, link, 0, 8, entry });
		body.append(bytes).resize((body.size() + 7) / 8 * 8);
	};

	addSection(SHT_PROGBITS, kDataAddress, data, data.size(), 0, 0);
	addSection(SHT_NOBITS, kZerosAddress, "", zeros, 0, 0);
	addSection(SHT_RELA, 0, relocations, relocations.size(), 0, sizeof(Elf64_Rela));
	addSection(SHT_STRTAB, 0, names, names.size(), 0, 0);
	if (!quirks.stripped)
		addSection(SHT_SYMTAB, 0, symbols, symbols.size(), 4, sizeof(Elf64_Sym));

	std::string image;
	append(image, Elf64_Ehdr{ { ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS64, ELFDATA2LSB, EV_CURRENT },
				  ET_DYN,
				  EM_AARCH64,
				  EV_CURRENT,
				  0,
				  0,
				  sizeof(Elf64_Ehdr) + body.size(),
				  0,
				  sizeof(Elf64_Ehdr),
				  0,
				  0,
				  sizeof(Elf64_Shdr),
				  static_cast<uint16_t>(headers.size() / sizeof(Elf64_Shdr)),
				  4 });

	return image + body + headers;
}

} /* namespace acamera::test */
