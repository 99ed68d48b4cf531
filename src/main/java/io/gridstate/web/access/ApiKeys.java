package io.gridstate.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;

/** The keys and their roles. Only their digests are kept and compared, so timing tells nothing of a key. */
public final class ApiKeys {
    public static final String HEADER = "X-API-Key";

    enum Role {
        NONE,
        READ,
        WRITE
    }

    private static final String BEARER = "Bearer ";
    private static final Pattern KEY = Pattern.compile("[\\p{Graph}&&[^,]]{16,}");

    private final Map<String, Role> roles = new HashMap<>();

    ApiKeys(AccessSettings settings) throws IOException {
        settings.readKeys().forEach(key -> add(key, Role.READ, "gridstate.access.read-keys"));
        settings.writeKeys().forEach(key -> add(key, Role.WRITE, "gridstate.access.write-keys"));
        String file = settings.keyFile();
        if (file != null && !file.isBlank()) {
            read(Path.of(file));
        }
    }

    boolean areRequired() {
        return !roles.isEmpty();
    }

    Role roleOf(HttpServletRequest request) {
        return areRequired()
                ? sent(request)
                        .map(key -> roles.getOrDefault(digest(key), Role.NONE))
                        .orElse(Role.NONE)
                : Role.WRITE;
    }

    static Optional<String> sent(HttpServletRequest request) {
        return Optional.ofNullable(request.getHeader(HEADER))
                .filter(key -> !key.isBlank())
                .or(() -> Optional.ofNullable(request.getHeader(HttpHeaders.AUTHORIZATION))
                        .filter(value -> value.regionMatches(true, 0, BEARER, 0, BEARER.length()))
                        .map(value -> value.substring(BEARER.length())))
                .map(String::strip);
    }

    private void read(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        for (int k = 0; k < lines.size(); k++) {
            String line = lines.get(k).strip();
            String[] words = line.split("\\s+", 2);
            String place = "line " + (k + 1) + " of " + file;
            if (words.length == 2 && List.of("read", "write").contains(words[0])) {
                add(words[1], words[0].equals("read") ? Role.READ : Role.WRITE, place);
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                throw new IllegalArgumentException(place + " must be `read` or `write`, a space and a key");
            }
        }
        if (roles.isEmpty()) {
            throw new IllegalArgumentException(file + " holds no key");
        }
    }

    private void add(String key, Role role, String place) {
        if (!KEY.matcher(key).matches()) {
            throw new IllegalArgumentException(
                    "a key in " + place + " must be 16 or more printable ASCII characters, without spaces or commas");
        }
        Role other = roles.put(digest(key), role);
        if (other != null && other != role) {
            throw new IllegalArgumentException("a key in " + place + " is given for both roles");
        }
    }

    private static String digest(String key) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(key.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java runtime has SHA-256", e);
        }
    }
}
