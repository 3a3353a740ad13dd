// The Go end of `import go`. The compiler puts the package clause and the program's imports before this text, and
// after it `members`, which maps "package member" to a function that returns that member.
//
// Each line on descriptor 3 is a request in JSON. The answer is a line too: `=` and the result, or `!` and a message.

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"strings"
	"syscall"
)

type request struct {
	Module      string
	Member      string
	Arguments   []json.RawMessage
	IsCall      bool `json:"is_call"`
	WantsHandle bool `json:"wants_handle"`
}

type handle struct {
	Number *int `json:"$handle"`
}

var objects = map[int]reflect.Value{}

func toHandle(value reflect.Value) handle {
	// The process id keeps a handle from meaning something else in a later process.
	number := os.Getpid()<<30 + len(objects)
	objects[number] = value
	return handle{&number}
}

func fromHandle(text json.RawMessage) (reflect.Value, bool) {
	var given handle
	if json.Unmarshal(text, &given) != nil || given.Number == nil {
		return reflect.Value{}, false
	}
	object, found := objects[*given.Number]
	if !found {
		panic("the object does not belong to this Go process")
	}
	return object, true
}

func decode(text json.RawMessage, wanted reflect.Type) reflect.Value {
	if object, isHandle := fromHandle(text); isHandle {
		return object
	}
	// encoding/json would read a string as base64 for []byte, and an int as a float for an interface.
	var word string
	if wanted == reflect.TypeOf([]byte{}) && json.Unmarshal(text, &word) == nil {
		return reflect.ValueOf([]byte(word))
	}
	var whole int
	if wanted.Kind() == reflect.Interface && string(text) != "null" && json.Unmarshal(text, &whole) == nil {
		return reflect.ValueOf(whole)
	}
	value := reflect.New(wanted)
	if err := json.Unmarshal(text, value.Interface()); err != nil {
		panic(err)
	}
	return value.Elem()
}

func encode(value reflect.Value, wantsHandle bool) any {
	if value.Kind() == reflect.Pointer && value.IsNil() {
		return nil
	}
	if wantsHandle {
		return toHandle(value)
	}
	if bytes, isBytes := value.Interface().([]byte); isBytes {
		numbers := make([]int, len(bytes))
		for i, b := range bytes {
			numbers[i] = int(b)
		}
		return numbers
	}
	if value.Kind() == reflect.Slice && value.IsNil() {
		return []any{}
	}
	return value.Interface()
}

func call(function reflect.Value, given []json.RawMessage) []reflect.Value {
	signature := function.Type()
	fixed := signature.NumIn()
	if signature.IsVariadic() {
		fixed--
	}
	if len(given) < fixed || len(given) > fixed && !signature.IsVariadic() {
		panic(fmt.Sprintf("%d arguments do not fit %v", len(given), signature))
	}
	arguments := make([]reflect.Value, len(given))
	for i, text := range given {
		if i < fixed {
			arguments[i] = decode(text, signature.In(i))
		} else {
			arguments[i] = decode(text, signature.In(fixed).Elem())
		}
	}
	results := function.Call(arguments)
	if last := len(results) - 1; last >= 0 && signature.Out(last) == reflect.TypeOf((*error)(nil)).Elem() {
		if !results[last].IsNil() {
			panic(results[last].Interface())
		}
		return results[:last]
	}
	return results
}

// What `members` does not list is a method of the first argument.
func evaluate(asked request) []reflect.Value {
	if get, isListed := members[asked.Module+" "+asked.Member]; isListed {
		if asked.IsCall {
			return call(reflect.ValueOf(get()), asked.Arguments)
		}
		return []reflect.Value{reflect.ValueOf(get())}
	}
	receiver, _ := fromHandle(asked.Arguments[0])
	_, name, _ := strings.Cut(asked.Member, ".")
	method := receiver.MethodByName(name)
	if !method.IsValid() {
		panic(fmt.Sprintf("%v has no method %s", receiver.Type(), name))
	}
	return call(method, asked.Arguments[1:])
}

func marshal(value any) string {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(text)
}

func answer(line []byte) (text string) {
	defer func() {
		if problem := recover(); problem != nil {
			text = "!" + marshal(fmt.Sprint(problem))
		}
	}()
	var asked request
	if err := json.Unmarshal(line, &asked); err != nil {
		panic(err)
	}
	var results []any
	for _, result := range evaluate(asked) {
		results = append(results, encode(result, asked.WantsHandle))
	}
	if len(results) == 1 {
		return "=" + marshal(results[0])
	}
	return "=" + marshal(results)
}

func main() {
	syscall.CloseOnExec(3)
	socket := os.NewFile(3, "mochi")
	requests := bufio.NewReader(socket)
	for {
		line, err := requests.ReadBytes('\n')
		if err != nil {
			return
		}
		fmt.Fprintln(socket, answer(line))
	}
}
