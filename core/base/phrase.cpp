#include "core/base/phrase.h"

namespace rtulab {
namespace {
Translator installed = nullptr;
}

void setTranslator(Translator translator) {
    installed = translator;
}

std::string translated(std::string_view english) {
    return installed != nullptr ? installed(english) : std::string(english);
}

} // namespace rtulab
