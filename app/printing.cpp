#include "app/printing.h"

#ifdef Q_OS_WIN
#include <QString>

#include <io.h>
#include <windows.h>
#endif

namespace chirpscope {

bool printUtf8(std::FILE* stream, QByteArrayView text) {
    if (text.isEmpty()) {
        return true;
    }
#ifdef Q_OS_WIN
    const auto handle = reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
    if (DWORD mode = 0; GetConsoleMode(handle, &mode) != 0) {
        const QString letters = QString::fromUtf8(text);
        DWORD written = 0;
        return WriteConsoleW(handle, letters.utf16(), static_cast<DWORD>(letters.size()), &written,
                             nullptr) != 0;
    }
#endif
    const auto size = static_cast<std::size_t>(text.size());
    return std::fwrite(text.data(), 1, size, stream) == size && std::fflush(stream) == 0;
}

} // namespace chirpscope
