package engine

import (
	"runtime"
	"testing"

	"github.com/hopbook/hopbook/internal/engine/toolchain"
)

func TestToolchainSettingsAreInTheKey(t *testing.T) {
	if !HasToolchain() {
		t.Skip("there is no go command")
	}
	identity := func(t *testing.T) string {
		workspace, err := toolchain.Open(t.Context(), runGo, nil)
		if err != nil {
			t.Fatal(err)
		}
		defer workspace.Close()
		return workspace.Identity()
	}
	settings := map[string][2]string{"GOEXPERIMENT": {"arenas", "noarenas"}, "GODEBUG": {"panicnil=0", "panicnil=1"}}
	if runtime.GOARCH == "amd64" {
		settings["GOAMD64"] = [2]string{"v1", "v3"}
	}
	for name, values := range settings {
		t.Run(name, func(t *testing.T) {
			t.Setenv(name, values[0])
			first := identity(t)
			t.Setenv(name, values[1])
			if identity(t) == first {
				t.Errorf("both have the identity %s", first)
			}
		})
	}
}
