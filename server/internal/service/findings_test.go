package service

import (
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
)

// Problems on which fuzzing once made Solve and Verify disagree.
var findings = map[string]string{
	"whole amounts past the limit":           `{"values":[9007199254740992,1e50],"weights":[7,-7],"budget":-1e50,"minCount":7,"maxCount":1e50,"upperBounds":[7,1e50],"wholeItems":true}`,
	"whole amounts past the limit in groups": `{"values":[7,1e100],"weights":[-7,0],"budget":-1e100,"minCount":7,"upperBounds":[1e100,0],"minimize":true,"groups":[{},{"maxCount":7},{"minCount":7}],"itemGroups":[2,0],"wholeItems":true}`,
	"least weight underflows":                `{"values":[0.9999999999999999,1e-200,0,0,1e-200,0,-1e-200,0.9999999999999999],"weights":[1e-200,1e-200,1e-200,0,1e-200,0,0,0],"budget":0,"count":0.9999999999999999,"upperBounds":[1e-200,1e-200,0.9999999999999999,0,0.9999999999999999,1e-200,0.9999999999999999,0]}`,
	"least weight underflows in groups":      `{"values":[1e-13],"weights":[1e-200],"budget":0,"minCount":1e-200,"groups":[{},{"maxCount":5},{"minCount":1e-320}],"itemGroups":[2]}`,
	"subnormal least weight in groups":       `{"values":[5e-324],"weights":[1.6],"budget":-1.6,"count":1e-320,"groups":[{},{"maxCount":5e-324},{"minCount":5e-324}],"itemGroups":[2]}`,
	"price overflows":                        `{"values":[10,1e-320,0],"weights":[5e-324,1e-320,1e-320],"budget":5e-324,"count":0.2,"minimize":true}`,
	"price overflows in groups":              `{"values":[1e-320,1e100,2],"weights":[0,1e-320,0.3333333333333333],"budget":0,"maxCount":2,"groups":[{},{"maxCount":1e100},{"minCount":0}],"itemGroups":[0,1,2]}`,
}

func TestFindingsOfFuzzing(t *testing.T) {
	for name, problem := range findings {
		t.Run(name, func(t *testing.T) {
			req := &pb.SolveRequest{Problem: new(pb.Problem)}
			if err := protojson.Unmarshal([]byte(problem), req.GetProblem()); err != nil {
				t.Fatal(err)
			}
			checkRequest(t, req)
		})
	}
}
