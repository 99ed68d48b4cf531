package io.gridstate.device;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Device jars that were built against a release link to its public members, so each must stay as it was. */
class ReleasedSdkTest {
    @Test
    void everyReleasedMemberIsStillThere() throws IOException {
        List<String> released = Files.readAllLines(Path.of("src/test/resources/sdk/released-members.txt"));

        assertThat(publicMembers()).containsAll(released);
    }

    private static Stream<String> publicMembers() {
        return new ClassFileImporter()
                .importPackages("io.gridstate.device", "io.gridstate.filter", "io.gridstate.linalg").stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .map(JavaClass::reflect)
                        .flatMap(type -> Stream.of(
                                type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields()))
                        .flatMap(Arrays::stream)
                        .filter(member -> Modifier.isPublic(member.getModifiers()))
                        .map(Object::toString);
    }
}
