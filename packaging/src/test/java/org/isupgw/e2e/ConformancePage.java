package org.isupgw.e2e;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the tests that docs/conformance.md names: `Class.method`, and then `.method`. */
record ConformancePage(String text) {
  static final Path ROOT = Path.of("..");

  private static final Set<String> CLAIMS = Set.of("done", "deviates", "passed on");
  private static final Pattern NAME =
      Pattern.compile("`([A-Z]\\w*(?:Test|IT|Interop))?(?:\\.([a-z]\\w*))?`");

  /** The method is empty where only a class is named. */
  record Named(String type, String method) {
    @Override
    public String toString() {
      return type + "." + method;
    }
  }

  /** A test class. Two modules may each have one of the same name. */
  record Source(Path module, Path file) {
    String type() {
      return file.getFileName().toString().replace(".java", "");
    }
  }

  static ConformancePage read() throws IOException {
    return new ConformancePage(Files.readString(ROOT.resolve("docs/conformance.md")));
  }

  static List<Source> sources(Path root) throws IOException {
    List<Source> all = new ArrayList<>();
    try (Stream<Path> modules = Files.list(root)) {
      for (Path module : modules.toList()) {
        Path tests = module.resolve("src/test/java");
        if (Files.exists(tests)) {
          try (Stream<Path> files = Files.walk(tests)) {
            files.filter(Files::isRegularFile).forEach(file -> all.add(new Source(module, file)));
          }
        }
      }
    }
    return all;
  }

  List<Named> tests() {
    return text.lines().flatMap(line -> namedIn(line).stream()).distinct().toList();
  }

  /** The rows that claim something and name no test. */
  List<String> unprovenRows() {
    return text.lines()
        .filter(
            line ->
                Stream.of(line.split("\\|")).map(String::strip).skip(2).anyMatch(CLAIMS::contains))
        .filter(row -> namedIn(row).isEmpty())
        .toList();
  }

  private static List<Named> namedIn(String line) {
    List<Named> named = new ArrayList<>();
    String type = "";
    for (Matcher name = NAME.matcher(line); name.find(); ) {
      type = name.group(1) == null ? type : name.group(1);
      named.add(new Named(type, name.group(2) == null ? "" : name.group(2)));
    }
    return named;
  }
}
