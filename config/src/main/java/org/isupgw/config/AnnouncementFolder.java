package org.isupgw.config;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the WAV files of the folder that {@code announcements} names. */
final class AnnouncementFolder {
  private static final String SUFFIX = ".wav";
  private static final int MOST_FILES = 1000;
  private static final int MOST_MINUTES = 30;

  private AnnouncementFolder() {}

  /** Linear samples at 8 kHz, by name. Each file that cannot be used is an error of the key. */
  static Map<String, short[]> read(Value key, Path baseDir) {
    Map<String, short[]> announcements = new HashMap<>();
    long total = 0;
    Inputs inputs = key.place().document().inputs();
    List<Path> files = key.or(List.of(), text -> files(baseDir, text));
    for (Path file : files) {
      String fileName = String.valueOf(file.getFileName());
      String name = fileName.substring(0, fileName.length() - SUFFIX.length());
      try {
        short[] samples = WavFile.read(file, inputs);
        total += samples.length;
        if (announcements.put(name, samples) != null) {
          key.error("two files are named " + BadValue.quote(name), "remove one of them");
        }
      } catch (BadValue e) {
        key.error(file + " " + e.problem(), e.mend());
      }
      if (total > MOST_MINUTES * 60L * WavFile.RATE) {
        key.error("the files last more than " + MOST_MINUTES + " minutes", "remove some of them");
        break;
      }
    }
    inputs.folder(files);
    return announcements;
  }

  private static List<Path> files(Path baseDir, String text) throws BadValue {
    try (Stream<Path> entries = Files.list(folder(baseDir, text))) {
      List<Path> files =
          entries.filter(AnnouncementFolder::isWav).limit(MOST_FILES + 1).sorted().toList();
      if (files.size() > MOST_FILES) {
        throw new BadValue("there are more than " + MOST_FILES + " files", "remove some of them");
      }
      return files;
    } catch (IOException | UncheckedIOException | InvalidPathException e) {
      throw BadValue.isNot(text, "a folder that can be read", "check its name and permissions");
    }
  }

  private static Path folder(Path baseDir, String text) throws BadValue {
    Path folder = baseDir.resolve(text).normalize();
    if (!Files.isDirectory(folder)) {
      throw new BadValue(
          "there is no folder " + folder, "name one of WAV files, relative to the configuration");
    }
    return folder;
  }

  /** Hidden files are left out: macOS puts a ._name.wav beside each file it copies. */
  private static boolean isWav(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.endsWith(SUFFIX) && !name.startsWith(".") && Files.isRegularFile(file);
  }
}
