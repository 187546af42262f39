#include "core/tables/xlsx_library.h"

#include "core/base/error.h"

#include <QLibrary>

namespace chirpscope {

void* xlsxFunction(const char* name) {
    QLibrary library("xlsxwriter", QStringLiteral(LXW_SOVERSION));
    const QFunctionPointer function = library.resolve(name);
    if (function == nullptr) {
        throw Error("workbooks are written with libxlsxwriter, which cannot be loaded (" +
                    library.errorString().toStdString() + ")");
    }
    return reinterpret_cast<void*>(function);
}

} // namespace chirpscope
