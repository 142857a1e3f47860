package org.isupgw.db;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;

/** JSON Merge Patch (RFC 7396), for objects that hold no null. */
final class MergePatch {
  private MergePatch() {}

  /** Empty if the two are equal. It shares nodes with {@code to}. */
  static ObjectNode between(ObjectNode from, ObjectNode to) {
    ObjectNode patch = to.objectNode();
    for (Map.Entry<String, JsonNode> member : to.properties()) {
      JsonNode old = from.get(member.getKey());
      if (old instanceof ObjectNode before && member.getValue() instanceof ObjectNode after) {
        ObjectNode inner = between(before, after);
        if (!inner.isEmpty()) {
          patch.set(member.getKey(), inner);
        }
      } else if (!member.getValue().equals(old)) {
        patch.set(member.getKey(), member.getValue());
      }
    }
    for (Map.Entry<String, JsonNode> member : from.properties()) {
      if (!to.has(member.getKey())) {
        patch.putNull(member.getKey());
      }
    }
    return patch;
  }

  /** Changes {@code target}, which then shares nodes with the patch. */
  static void apply(ObjectNode target, ObjectNode patch) {
    for (Map.Entry<String, JsonNode> member : patch.properties()) {
      if (member.getValue().isNull()) {
        target.remove(member.getKey());
      } else if (member.getValue() instanceof ObjectNode inner
          && target.get(member.getKey()) instanceof ObjectNode old) {
        apply(old, inner);
      } else {
        target.set(member.getKey(), member.getValue());
      }
    }
  }
}
