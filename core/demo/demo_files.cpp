#include "core/demo/demo_files.h"

#include "core/audio/wav_writer.h"
#include "core/tables/table_writer.h"

#include <QDir>
#include <QFileInfo>

namespace chirpscope {

QString demoEventsPathFor(const QString& wavPath) {
    const QFileInfo wav(wavPath);
    return wav.dir().filePath(wav.completeBaseName() + ".csv");
}

void writeDemo(const QString& wavPath, Demo demo) {
    const DemoScene scene = makeDemoScene(demo);
    writeWav(wavPath, scene.samples, DemoScene::sampleRate, "Chirpscope demo");
    writeTable(demoEventsPathFor(wavPath), {.table = {scene.events}});
}

} // namespace chirpscope
