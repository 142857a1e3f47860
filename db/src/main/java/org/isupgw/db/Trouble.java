package org.isupgw.db;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A failure that is being retried. It is logged when it starts and ends, not at each attempt. */
final class Trouble {
  static final Duration RETRY = Duration.ofSeconds(1);

  private static final Logger LOG = LoggerFactory.getLogger(Trouble.class);

  private final String subject;
  private final String consequence;
  private volatile @Nullable String sentence;

  Trouble(String subject, String consequence) {
    this.subject = subject;
    this.consequence = consequence;
  }

  @Nullable String sentence() {
    return sentence;
  }

  void raise(Exception cause) {
    boolean known = sentence != null;
    sentence = subject + " is failing (" + describe(cause) + "); " + consequence + ".";
    if (!known) {
      LOG.error("{}", sentence);
    }
  }

  void clear() {
    if (sentence != null) {
      sentence = null;
      LOG.info("{} works again.", subject);
    }
  }

  /**
   * One line on the deepest cause that has words; the JDK's file exceptions often give only a path.
   */
  static String describe(Throwable failure) {
    Throwable root = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause.getMessage() != null || root.getMessage() == null) {
        root = cause;
      }
    }
    String message = root.getMessage() == null ? root.toString() : root.getMessage();
    if (root instanceof FileSystemException file && file.getReason() == null) {
      message += ": " + reason(file);
    }
    return Storable.text(message.lines().findFirst().orElse(""), Storable.SENTENCE);
  }

  private static String reason(FileSystemException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    return failure instanceof NoSuchFileException ? "not found" : "cannot be used";
  }
}
