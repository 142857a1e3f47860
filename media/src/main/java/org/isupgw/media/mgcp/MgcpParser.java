package org.isupgw.media.mgcp;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Malformed;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/** Reads a datagram (RFC 3435 3 and appendix A). Bad input is a value, never an exception. */
public final class MgcpParser {
  /** Twice what 3.5.4 demands. */
  public static final int MAX_DATAGRAM = 8000;

  static final int MAX_MESSAGES = 64;
  static final int MAX_PARAMETERS = 64;

  private static final Pattern RESPONSE = Pattern.compile("(\\d{3}) ++(\\d{1,9})(?: ++(.*))?");
  private static final Pattern COMMAND =
      Pattern.compile("(\\p{Alpha}\\p{Alnum}{3}) ++(\\d{1,9})(?: ++(.*))?");
  private static final Pattern ENDPOINT_AND_VERSION =
      Pattern.compile("([!-?A-~]{1,255}@[!-?A-~]{1,255}) ++(?i:MGCP) ++\\d++\\.\\d++(?: .*)?");
  private static final Pattern PARAMETER = Pattern.compile("([\\w+/-]{1,64}) *+: *+([ -~]*+)");
  private static final Pattern UNPRINTABLE = Pattern.compile("[^ -~]");

  private MgcpParser() {}

  /** The messages in their order: at least one, and each judged on its own (3.5.5). */
  public static List<MgcpMessage> parse(byte[] datagram) {
    if (datagram.length > MAX_DATAGRAM) {
      return List.of(new Malformed("datagram too long", 0));
    }
    // Trimming also takes away the NUL with which some gateways end a datagram.
    List<String> lines = new String(datagram, StandardCharsets.ISO_8859_1).trim().lines().toList();
    List<MgcpMessage> messages = new ArrayList<>();
    int start = 0;
    for (int end = 0; end <= lines.size(); end++) {
      if (end < lines.size() && !lines.get(end).trim().equals(".")) {
        continue;
      }
      if (end > start) {
        if (messages.size() == MAX_MESSAGES) {
          messages.add(new Malformed("too many messages in a datagram", 0));
          break;
        }
        messages.add(message(lines.subList(start, end)));
      }
      start = end + 1;
    }
    return messages.isEmpty() ? List.of(new Malformed("empty datagram", 0)) : messages;
  }

  private static MgcpMessage message(List<String> lines) {
    String firstLine = UNPRINTABLE.matcher(tidy(lines.get(0))).replaceAll("\u007f");
    Matcher command = COMMAND.matcher(firstLine);
    boolean isCommand = command.matches();
    Matcher header = isCommand ? command : RESPONSE.matcher(firstLine);
    int transaction = header.matches() ? Integer.parseInt(header.group(2)) : 0;
    if (transaction == 0) {
      return new Malformed("no command or response line", 0);
    }
    int refusable = isCommand ? transaction : 0;
    Map<String, String> parameters = new LinkedHashMap<>();
    int line = 1;
    for (; line < lines.size() && !lines.get(line).isBlank(); line++) {
      Matcher parameter = PARAMETER.matcher(tidy(lines.get(line)));
      if (line > MAX_PARAMETERS || !parameter.matches()) {
        return new Malformed("bad or too many parameter lines", refusable);
      }
      parameters.put(parameter.group(1).toUpperCase(Locale.ROOT), parameter.group(2));
    }
    String sdp = description(lines.subList(line, lines.size()));
    String rest = header.group(3) == null ? "" : header.group(3);
    if (!isCommand) {
      int code = Integer.parseInt(header.group(1));
      return new Response(code, transaction, rest.replace('\u007f', '?'), parameters, sdp);
    }
    Matcher target = ENDPOINT_AND_VERSION.matcher(rest);
    if (!target.matches()) {
      return new Malformed("bad endpoint name or version", refusable);
    }
    String verb = header.group(1).toUpperCase(Locale.ROOT);
    return new Command(verb, transaction, target.group(1), parameters, sdp);
  }

  private static String tidy(String line) {
    return line.replace('\t', ' ').trim();
  }

  private static String description(List<String> lines) {
    String text = String.join("\r\n", lines).trim();
    return text.isEmpty() ? "" : text + "\r\n";
  }
}
