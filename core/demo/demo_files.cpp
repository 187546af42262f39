#include "core/demo/demo_files.h"

#include "core/audio/wav_writer.h"
#include "core/demo/demo_scene.h"
#include "core/tables/table_writer.h"

#include <QDir>
#include <QFileInfo>

namespace chirpscope {

void writeDemo(const QString& wavPath) {
    const DemoScene scene = makeDemoScene();
    writeWav(wavPath, scene.samples, DemoScene::sampleRate, "Chirpscope demo");
    const QFileInfo wav(wavPath);
    writeTable(wav.dir().filePath(wav.completeBaseName() + ".csv"), {.table = {scene.events}});
}

} // namespace chirpscope
