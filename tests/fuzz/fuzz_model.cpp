#include "core/operations/model_file.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/files.h"

using namespace chirpscope;
using namespace chirpscope::test;

/// Any bytes are refused with an Error, or give a model that saves and loads unchanged.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Scratch scratch;
    learn::Model model;
    try {
        model = readModel(scratch.write("given.chirpmodel", inputBytes(data, size)));
    } catch (const Error&) {
        return 0;
    }
    const QString path = scratch.path("saved.chirpmodel");
    writeModel(path, model);
    const QByteArray saved = contentsOf(path);
    writeModel(path, readModel(path));
    require(contentsOf(path) == saved, "a second save equals the first");
    return 0;
}
