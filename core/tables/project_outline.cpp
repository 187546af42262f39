#include "core/tables/project_outline.h"

#include <algorithm>

namespace chirpscope {
namespace {

/// The quote that ends the string which opens at `quote`, or else the last byte.
const char* endOfString(const char* quote, const char* end) {
    for (const char* at = quote + 1; at < end; ++at) {
        if (*at == '"') {
            return at;
        }
        if (*at == '\\' && at + 1 < end) {
            ++at;
        }
    }
    return end - 1;
}

} // namespace

ProjectOutline::ProjectOutline(const QByteArray& bytes) {
    const char* const end = bytes.constEnd();
    const char* copied = bytes.constBegin();
    const char* recording = nullptr;
    bool amongRecordings = false;
    qsizetype depth = 0;
    for (const char* at = copied; at < end; ++at) {
        if (*at == '"') {
            const char* const first = at + 1;
            at = endOfString(at, end);
            if (depth == 1) {
                amongRecordings =
                    at > first && QByteArrayView(first, at) == QByteArrayView("recordings");
            }
        } else if (*at == '{' || *at == '[') {
            if (++depth == 3 && amongRecordings && *at == '{') {
                recording = at;
            }
        } else if ((*at == '}' || *at == ']') && --depth == 2 && recording != nullptr) {
            recordings.emplace_back(recording, at + 1);
            text.append(QByteArrayView(copied, recording + 1));
            text.append(std::count(recording, at, '\n'), '\n');
            copied = at;
            recording = nullptr;
        }
    }
    text.append(QByteArrayView(copied, end));
}

} // namespace chirpscope
