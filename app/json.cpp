#include "app/json.hpp"

#include "app/console.hpp"
#include "studio/result.hpp"

namespace tone65 {

void printJson(const Json::Object& object) {
  whenPublished([line = jsonText(object) + "\n"] {
    printRaw(line);
    checkStandardOutput();
  });
}

}  // namespace tone65
