package org.isupgw.capture.decode;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.HexFormat;
import org.isupgw.inap.dialogue.Transcript;
import org.isupgw.isup.Decoded;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/** Prints messages to one stream and faults to the other, in their order, and counts them. */
final class Report {
  /** The output takes no more, so there is no use in reading on. */
  static final class OutputFailed extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private OutputFailed(IOException cause) {
      super(cause.getMessage(), cause);
    }
  }

  private final Form form;
  private final Writer out;
  private final PrintWriter err;
  private long messages;
  private long faults;

  Report(Form form, Writer out, PrintWriter err) {
    this.form = form;
    this.out = out;
    this.err = err;
  }

  /** {@code where} names the message in an error line, as in "a.pcap: frame 7". */
  void message(String where, byte[] octets, Decoded<Reading> decoded, @Nullable Origin origin) {
    if (decoded instanceof Decoded.FormatError<Reading>) {
      fault(where, decoded + " (" + HexFormat.of().formatHex(octets) + ")");
      return;
    }
    Reading reading = decoded.orElseThrow();
    print(form.format(reading, origin));
    for (Reading.Part part : reading.parts()) {
      part.malformed().ifPresent(name -> fault(where, malformed(name, part)));
    }
  }

  /** What cannot be read of it is a field named fault, and a fault only if that is the whole. */
  void sccp(String where, byte[] octets, @Nullable Origin origin) {
    Transcript transcript = Transcript.of(Octets.copyOf(octets));
    print(form.format(transcript, octets, origin));
    transcript.fields().stream()
        .filter(field -> field.name().equals("fault"))
        .forEach(field -> fault(where, transcript.label() + ": " + field.value()));
  }

  private void print(String message) {
    messages++;
    try {
      out.write(message);
    } catch (IOException e) {
      throw new OutputFailed(e);
    }
  }

  void fault(String where, String reason) {
    faults++;
    note(where, reason);
  }

  /** Something to know that is no fault. */
  void note(String where, String text) {
    flush();
    err.println("isupgw: " + where + ": " + text);
    err.flush();
  }

  void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw new OutputFailed(e);
    }
  }

  long messages() {
    return messages;
  }

  long faults() {
    return faults;
  }

  private static String malformed(String name, Reading.Part part) {
    String content =
        part.raw().octets().isEmpty()
            ? "it is empty"
            : "its content does not fit its layout (" + part.raw().octets() + ")";
    return "malformed " + name + " at octet " + part.offset() + ": " + content;
  }
}
