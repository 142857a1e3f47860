package org.isupgw.db;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The files of the journal, numbered in the order of writing. The format is in each name, where
 * damage to the content cannot hide it.
 */
record Segments(Path folder) {
  private static final int FORMAT = 2;
  private static final Pattern NAME = Pattern.compile("([0-9]{10})\\.v([0-9]{1,9})\\.journal");

  /** The file of that number, in whichever format it is or else will be written. */
  Path path(long number) {
    Path first = path(number, 1);
    return Files.exists(first) ? first : path(number, FORMAT);
  }

  private Path path(long number, int format) {
    String digits = Long.toString(number);
    return folder.resolve("0".repeat(10 - digits.length()) + digits + ".v" + format + ".journal");
  }

  NavigableSet<Long> numbers() throws IOException {
    NavigableSet<Long> numbers = new TreeSet<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        if (name.matches()) {
          int format = Integer.parseInt(name.group(2));
          if (format > FORMAT) {
            throw new NewerFormatException(file + " has journal format " + format, FORMAT);
          }
          numbers.add(Long.parseLong(name.group(1)));
        }
      }
    }
    return numbers;
  }

  /** Takes a segment out of the journal. A damaged one is kept for rescue by hand. */
  void drop(long number, boolean damaged) throws IOException {
    Path file = path(number);
    if (damaged && Files.exists(file)) {
      Files.move(file, Path.of(file + ".damaged"), StandardCopyOption.REPLACE_EXISTING);
    } else {
      Files.deleteIfExists(file);
    }
    // Back after a power cut, without the later ones, it would show ended calls as open.
    sync();
  }

  void sync() throws IOException {
    Disk.syncFolder(folder);
  }
}
