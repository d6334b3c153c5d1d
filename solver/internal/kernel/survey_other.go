//go:build !amd64 || purego

package kernel

func surveyVector([]float64) (done int, _ Survey) { return 0, surveyPlain(nil) }
