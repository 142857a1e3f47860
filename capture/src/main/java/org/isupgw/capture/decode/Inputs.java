package org.isupgw.capture.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.isupgw.capture.CaptureReader;
import org.isupgw.capture.CapturedIsup;
import org.isupgw.capture.Finding;
import org.isupgw.capture.IsupCapture;
import org.isupgw.config.UnicodeForm;
import org.isupgw.inap.dialogue.Transcript;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.isup.Decoded;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.sigtran.Msu;

/** Tells what an input is by its content, and reports each message in it. */
final class Inputs {
  private static final int BUFFER = 1 << 16;
  private static final int SNIFFED = 8;

  private final IsupCodec codec;
  private final boolean inap;
  private final Report report;

  /** With {@code inap}, hex is SCCP, and a capture gives its SCCP beside its ISUP. */
  Inputs(IsupCodec codec, boolean inap, Report report) {
    this.inap = inap;
    this.codec = codec;
    this.report = report;
  }

  /** A capture or hex text, either of them perhaps compressed. */
  void stream(String name, InputStream stream) {
    long before = report.messages() + report.faults();
    try {
      InputStream in = new BufferedInputStream(flushingFirst(stream), BUFFER);
      if (start(in).startsWith("1f8b")) {
        in = new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER);
      }
      String start = start(in);
      if (CaptureReader.isCapture(HexFormat.of().parseHex(start))) {
        capture(name, in);
      } else {
        text(name, new BufferedReader(new InputStreamReader(in, charset(start))), true);
      }
    } catch (EOFException e) {
      report.fault(name, "the compressed file is cut short");
    } catch (IOException e) {
      report.fault(name, String.valueOf(e.getMessage()));
    }
    if (report.messages() + report.faults() == before) {
      report.note(name, inap ? "no ISUP or SCCP found" : "no ISUP found");
    }
  }

  void hex(String name, String hex) throws IOException {
    text(name, new StringReader(hex), hex.strip().contains("\n"));
  }

  /** Whether the octets are exactly one message of a known type. */
  boolean isWhole(byte[] octets) {
    if (inap) {
      return !Transcript.of(Octets.copyOf(octets)).label().equals("malformed SCCP");
    }
    return Reading.fromCic(codec, octets) instanceof Decoded.Ok<Reading> ok
        && ok.value().message().type() != MessageType.UNKNOWN
        && ok.value().rest().isEmpty();
  }

  private void text(String name, Reader text, boolean numbered) throws IOException {
    HexText.read(
        text,
        this::isWhole,
        new HexText.Sink() {
          @Override
          public void message(long line, byte[] octets) {
            hexMessage(where(line), octets);
          }

          @Override
          public void bad(long line, String reason) {
            report.fault(where(line), reason);
          }

          private String where(long line) {
            return numbered ? name + ": line " + line : name;
          }
        });
  }

  private void hexMessage(String where, byte[] octets) {
    if (inap) {
      report.sccp(where, octets, null);
      return;
    }
    Decoded<Reading> decoded = Reading.fromCic(codec, octets);
    report.message(where, octets, decoded, null);
    // An exchange ignores them, but here they may be a second message.
    if (decoded instanceof Decoded.Ok<Reading> ok
        && !ok.value().isOpaque()
        && !ok.value().rest().isEmpty()) {
      int end = octets.length - ok.value().rest().length();
      report.note(where, "the message ends before octet " + end + "; the rest is not decoded");
    }
  }

  private void capture(String name, InputStream in) throws IOException {
    SipBodies bodies = new SipBodies(codec, report);
    Repeats repeats = new Repeats(name, report);
    try {
      IsupCapture.scan(
          in,
          inap ? Set.of(Msu.ISUP, Frame.SERVICE_INDICATOR) : Set.of(Msu.ISUP),
          finding -> {
            String where = name + ": frame " + finding.frame();
            if (finding instanceof CapturedIsup isup) {
              byte[] octets = isup.msu().data();
              Origin origin = new Origin(isup.frame(), isup.time(), isup.msu(), "");
              report.message(where, octets, Reading.fromCic(codec, octets), origin);
            } else if (finding instanceof Finding.Sccp sccp) {
              report.sccp(
                  where, sccp.msu().data(), new Origin(sccp.frame(), sccp.time(), sccp.msu(), ""));
            } else if (finding instanceof Finding.Sip sip) {
              bodies.read(where, sip);
            } else if (finding instanceof Finding.Unreadable unreadable) {
              repeats.fault(where, unreadable.reason());
            }
          });
    } finally {
      repeats.sumUp();
    }
  }

  /** So that what a live capture or a keyboard has given is shown before the wait for more. */
  private InputStream flushingFirst(InputStream stream) {
    return new FilterInputStream(stream) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        report.flush();
        return super.read(buffer, offset, length);
      }
    };
  }

  /** The first octets in hex, left unread. */
  private static String start(InputStream in) throws IOException {
    in.mark(SNIFFED);
    byte[] start = in.readNBytes(SNIFFED);
    in.reset();
    return HexFormat.of().formatHex(start);
  }

  /** Hex is ASCII, so the zero octets show the Unicode form even without a byte-order mark. */
  private static Charset charset(String start) throws IOException {
    byte[] octets = HexFormat.of().parseHex(start);
    Charset form = UnicodeForm.of(octets);
    String text = new String(octets, form);
    boolean isText =
        form.equals(UTF_8)
            ? text.chars().allMatch(c -> c >= ' ' || Character.isWhitespace(c))
            : text.matches("(?s)\\uFEFF.*|[\\s -~]+");
    if (!isText) {
      throw new IOException("this is not pcap, pcapng or hex text");
    }
    return form;
  }
}
